#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

# What worked with a release keeps working. The outputs in tests/data were written by release 1.0.0,
# and no later release may change them, or these tests.
DATA=$ROOT/tests/data

@test "the commands of release 1.0 print what they printed" {
    sed -n 's/^\$ //p' "$DATA/release-1.0.commands" | while IFS= read -r command; do
        printf '$ %s\n' "$command"
        bash -c "$command" </dev/null 2>/dev/null || echo "status $?"
    done | diff "$DATA/release-1.0.commands" -
}

@test "every abbreviation of release 1.0 names the same option" {
    while read -r program shortest option value; do
        for ((size = ${#shortest}; size <= ${#option}; size++)); do
            if [ -n "$value" ]; then
                ends 2 ": $option needs a value" "$program" "${option:0:size}"
            else
                ends 2 ": $option takes no value" "$program" "${option:0:size}=1"
            fi
        done
    done <"$DATA/release-1.0.options"
    [ "$(wc -l <"$DATA/release-1.0.options")" -eq 131 ]
}

# bats test_tags=plain-build
@test "a program for the library of release 1.0 builds and prints the same" {
    read -ra libraries < <(sed -n 's/^LIBS = //p' "$ROOT/Makefile")
    cc -std=c99 -Wall -Wextra -pedantic -Werror -I"$ROOT/lib" -o program "$DATA/release-1.0.c" "$BUILD/libcst.a" "${libraries[@]}"
    printf 'a line\r\n' | ./program | diff "$DATA/release-1.0.out" -
}

@test "an index of format version 1 opens whole" {
    cd "$DATA"
    {
        seeds -H --count version-1.cst
        for call in 'cst-build --max-length 3' 'cst-build --summary' partial-covers \
            'cst-runs --min-length 8' 'ovocc -b 3 -f version-1.patterns' \
            'cst-query -f version-1.patterns' 'cst-query --locate baab'; do
            tool "$call" -H version-1.cst version-1-masked.cst
        done
    } | diff - version-1.tsv
}
