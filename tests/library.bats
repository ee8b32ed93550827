#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

# bats file_tags=plain-build

@test "the shared library has its name, and exports just the functions of the header" {
    readelf -d "$BUILD/libcst.so.1" | grep -F 'soname: [libcst.so.1]'
    nm -D --defined-only "$BUILD/libcst.so.1" | awk '{ print $3 }' | sort >exported
    grep -oP '^(?!typedef)\w.*\b\Kcst_\w+(?=\()' "$ROOT/lib/cst.h" | sort | diff - exported
}

@test "a program links with the shared library alone, which tells its version" {
    printf '#include <cst.h>\n#include <stdio.h>\nint main(void) { return puts(cst_version()) < 0; }\n' >version.c
    cc -I"$ROOT/lib" -o version version.c -L"$BUILD" -l:libcst.so.1
    [ "seeds (cst-tools) $(LD_LIBRARY_PATH=$BUILD ./version)" = "$(seeds --version)" ]
}

@test "the example in Python reads the rows of cst-unique, and tells of bad input" {
    example() { LD_LIBRARY_PATH=$BUILD python3 "$ROOT/man/examples/mappability.py"; }
    records 2 3000 >two.fa
    cst-unique -H --both-strands --by-length --max-length 12 two.fa |
        awk '{ printf "%.2f%s", $8 / $3, $4 < 12 ? " " : "\n" }' >wanted
    example <two.fa | diff wanted -
    [ "$(wc -w <wanted)" -eq 24 ]
    ends 1 'stdin:3: malformed FASTQ' example <<<$'@r\nAC'
}
