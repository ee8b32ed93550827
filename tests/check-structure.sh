#!/usr/bin/env bash
# Holds lib/ and cmd/ to "The folders" in cst-algorithm(7). Run it from the top of a source tree.
# A module is a .c file with its .h file.
set -euo pipefail
mapfile -t sources < <(find lib cmd -name '*.[ch]' ! -path lib/cst.h | sort)

awk -v most_lines=450 '
    function folder_of(path) { sub(/[^\/]*$/, "", path); return path }
    function parent_of(folder) { return folder_of(substr(folder, 1, length(folder) - 1)) }
    function is_inner(folder) { return parent_of(parent_of(folder)) != "" }
    function complain(what) { print FILENAME ":" FNR ": " what; failed = 1 }

    NR == FNR { if ($1 == ".It" && $3 ~ /^(lib|cmd)\/(.*\/)?$/) rank[$3] = FNR; next }
    FNR == 1 {
        folder = folder_of(FILENAME)
        if (!(folder in rank))
            complain("its folder is not in cst-algorithm(7)")
    }
    FNR == most_lines + 1 { complain("it has over " most_lines " lines") }
    /^#include "/ && $2 != "\"cst.h\"" {
        included = substr(FILENAME, 1, 4) folder_of(substr($2, 2))
        if (included in rank && is_inner(included) && folder == parent_of(included))
            next
        if (included ~ /^lib\/order\/./ && folder !~ /^lib\/order\//)
            complain("only lib/order/ may include a header of a sorter")
        else if (!(included in rank) || rank[included] > rank[folder])
            complain("the include of " $2 " points the wrong way")
    }
    END { exit failed }
' man/cst-algorithm.7 "${sources[@]}" >&2

# tsort fails on a circle, and names its modules.
if ! circle=$(grep -H '^#include "' "${sources[@]}" |
    sed -E 's,^(...)/(.*)\.[ch]:#include "(.*)\.h".*,\1/\2 \1/\3,' | tsort 2>&1 >/dev/null); then
    echo "these modules include each other: $(grep -oE '(lib|cmd)/.*' <<<"$circle" | xargs)" >&2
    exit 1
fi
