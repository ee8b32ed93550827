#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

# What worked with a release keeps working. The outputs in tests/data were written by the releases
# that they name, and no later release may change them, or these tests.
DATA=$ROOT/tests/data

commands_hold() {
    sed -n 's/^\$ //p' "$DATA/release-$1.commands" | while IFS= read -r command; do
        printf '$ %s\n' "$command"
        bash -c "$command" </dev/null 2>/dev/null || echo "status $?"
    done | diff "$DATA/release-$1.commands" -
}

# abbreviations_hold RELEASE NUMBER_OF_OPTIONS
abbreviations_hold() {
    while read -r program shortest option value; do
        for ((size = ${#shortest}; size <= ${#option}; size++)); do
            if [ -n "$value" ]; then
                echo "$program: $option needs a value" >>wanted
                "$program" "${option:0:size}" 2>>got || [ $? -eq 2 ]
            else
                echo "$program: $option takes no value" >>wanted
                "$program" "${option:0:size}=1" 2>>got || [ $? -eq 2 ]
            fi
        done
    done <"$DATA/release-$1.options"
    sed 's/;.*//' got | diff wanted -
    [ "$(wc -l <"$DATA/release-$1.options")" -eq "$2" ]
}

program_holds() {
    read -ra libraries < <(sed -n 's/^LIBS = //p' "$ROOT/Makefile")
    cc -std=c99 -Wall -Wextra -pedantic -Werror -I"$ROOT/lib" -o program "$DATA/release-$1.c" "$BUILD/libcst.a" "${libraries[@]}"
    ./program <<<$'a line\r' | diff "$DATA/release-$1.out" -
}

@test "the commands of releases 1.0 to 1.2 print what they printed" {
    commands_hold 1.0
    commands_hold 1.1
    commands_hold 1.2
}

# bats test_tags=plain-build
@test "every abbreviation of release 1.0 names the same option" {
    abbreviations_hold 1.0 131
}

# bats test_tags=plain-build
@test "every abbreviation of release 1.1 names the same option" {
    abbreviations_hold 1.1 186
}

# bats test_tags=plain-build
@test "every abbreviation of release 1.2 names the same option" {
    abbreviations_hold 1.2 247
}

# bats test_tags=plain-build
@test "programs for the libraries of releases 1.0 to 1.2 build and print the same" {
    program_holds 1.0
    program_holds 1.1
    program_holds 1.2
}

@test "an index that release 1.1 wrote opens whole" {
    for call in 'cst-build --maximal' 'partial-covers --top 2' cst-runs 'cst-query -e GGGTTTA -e be' \
        'ovocc -e GGGTTTAGGG -e be'; do
        tool "$call" -qH "$DATA/release-1.1.cst"
    done | diff - "$DATA/release-1.1.tsv"
}

@test "an index of format version 2 opens whole" {
    cd "$DATA"
    for call in 'cst-build --maximal' partial-covers cst-runs "cst-query --locate -e 300 -e 2"; do
        tool "$call" -H version-2.cst
    done | diff - version-2.tsv
}

@test "a text that release 1.2 could index is indexed as it did" {
    printf 'to be or not to be\nl\xc3\xa0 l\xc3\xa0\n' >text
    {
        for format in text lines raw; do cst-build --index -F $format text; done
        cst-build --index -F text --words --mask or text
    } | cmp - "$DATA/release-1.2.cst"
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
