#!/usr/bin/env bash
# Runs the generator of a build with --coverage, and prints the share of the lines of lib/ that it
# reaches, by folder. The other lines go to BUILD_DIR/missed. Usage: coverage.sh BUILD_DIR OPTION...
set -euo pipefail
build=$1
find "$build" -name '*.gcda' -delete
"$build/tests/cases" "${@:2}"

# gcov lists a line of a header once for each file that includes it.
find "$build/obj/lib" -name '*.gcno' -exec gcov --stdout {} + 2>/dev/null |
    awk -F : -v missed="$build/missed" '
        $3 == "Source" && $2 == 0 { file = $4; next }
        file ~ /^lib\// && $1 ~ /[0-9#]/ && $2 > 0 {
            place = file ":" $2 + 0
            reached[place] += $1 !~ /#/
            sub(/^[^:]*:[^:]*: */, "")
            source[place] = $0
        }
        END {
            for (place in reached) {
                split(place, parts, "/")
                folder = "lib/" parts[2] "/"
                lines[folder]++; lines["lib/"]++
                if (reached[place]) { hits[folder]++; hits["lib/"]++ }
                else print place ": " source[place] | "sort -t : -k 1,1 -k 2,2n >" missed
            }
            for (folder in lines)
                printf "%-14s %5d of %5d lines, %5.1f%%\n", folder, hits[folder], lines[folder],
                    100 * hits[folder] / lines[folder] | "sort"
        }'
