#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

@test "cst-build prints nodes, leaves and a summary" {
    prints cst-build -s abab -- \
        '#record start end length parent_length occurrences nov coverage kind factor' \
        'string 0 2 2 0 2 2 4 branch+square ab' 'string 1 2 1 0 2 2 2 branch b'
    prints cst-build -H --leaves --min-length 3 --max-length 3 -s abab -- \
        'string 1 4 3 1 1 1 3 leaf bab'
    prints cst-build -H --summary -s "$TEXT" -- 'string 0 18 2 13 8 7 15'
}

@test "partial-covers has its six modes" {
    prints partial-covers -H -s "$TEXT" -- 'string 0 1 1 14 14 0.7778 a' \
        'string 1 6 5 4 15 0.8333 aabaa'
    prints partial-covers -H --by-length --min-length 7 -s "$TEXT" -- \
        'string 2 9 7 2 10 0.5556 abaabaa' 'string 1 9 8 2 11 0.6111 aabaabaa'
    prints partial-covers -H -a 17 -s "$TEXT" -w 2 -- 'string 0 17 17 1 17 0.9444 aa\...' \
        'string 1 18 17 1 17 0.9444 aa\...'
    prints partial-covers -H --all -s aab -- 'string 0 1 1 2 2 0.6667 1 a' \
        'string 0 1 1 2 2 0.6667 2 a' 'string 0 3 3 1 3 1.0000 3 aab'
    prints partial-covers -H --best -s aaa -- 'string 0 1 1 3 3 1.0000 a' 'string 0 2 2 2 3 1.0000 aa'
    prints partial-covers -H --covers -s ababa -- 'string 0 3 3 2 5 1.0000 aba' \
        'string 0 5 5 1 5 1.0000 ababa'
}

@test "a percentage is rounded up exactly" {
    # 7% of 100 is above 7 in floating point.
    text="a a a a a a a $(seq 93)"
    prints partial-covers -H -F tokens -a 7% -s "$text" -- 'string 0 1 1 7 7 0.0700 a'
    prints partial-covers -H -F tokens -a 7.00000000000000000000001% -n 1 -w 1 -s "$text" -- \
        'string 0 8 8 1 8 0.0800 a\...'
}

@test "fractions and exponents round as printf does" {
    generate thue-morse 160 >text
    partial-covers -H --all text | awk '$7 != sprintf("%.4f", $6 / 160) { exit 1 } END { exit NR != 160 }'
    generate stairs 2000 | cst-runs -H | awk '$5 != sprintf("%.2f", ($3 - $2) / $4) { exit 1 }'
}

@test "seeds has its modes, and counts past 32 bits" {
    prints seeds -H -s aba -- 'string 0 3 2 3 aba' 'string 1 3 2 2 ba'
    prints seeds -H --per-edge -s aab -- 'string 0 3 3 3 forward aab'
    prints seeds -H --shortest -s "$TEXT" -- 'string 1 6 5 4 18 1.0000 aabaa'
    generate fibonacci 300000 | prints seeds -H --count -- 'stdin 0 300000 16053010320 3'
}

@test "cst-runs filters runs and squares" {
    prints cst-runs -H --min-period 2 -s "$TEXT" -- 'string 1 12 3 3.67 aab' 'string 7 17 4 2.50 aaba'
    prints cst-runs -H --min-exponent 3.67 -s "$TEXT" -- 'string 14 18 1 4.00 a'
    prints cst-runs -H --min-exponent 2.5 --min-period 4 -s "$TEXT" -- 'string 7 17 4 2.50 aaba'
    prints cst-runs -H --squares --min-length 5 -s abababab -- 'string 0 8 4 abababab'
}

@test "E. coli has the runs and the best coverage that other programs find" {
    cst-build -H --summary "$E_COLI" | prints cut -f 3,7,8 -- '4938920 1208475 1251581'
}

@test "an empty record has a row only where every record has one" {
    printf '>e\n' >empty.fa
    for call in cst-build 'partial-covers --all' 'partial-covers --covers' 'seeds --shortest' \
        'seeds --per-edge' 'ovocc A' 'cst-runs --squares'; do
        prints tool "$call" -H empty.fa --
    done
    prints cst-build -H --summary empty.fa -- 'e 0 0 0 0 0 0 0'
    prints seeds -H --count empty.fa -- 'e 0 0 0 0'
    prints cst-query -H A empty.fa -- 'e 0 0 1 0 0 0 0 1 A'
}

@test "cells escape what would break a table or act in a spreadsheet" {
    printf '=\t\\\001\302\205\n\303\251' | prints partial-covers -H --covers -- \
        'stdin 0 7 7 1 7 1.0000 \x3d\t\\\x01\x85\né'
    printf '\0\377\r-' | prints partial-covers -H --covers -F raw -- 'stdin 0 4 4 1 4 1.0000 \x00\xff\r-'
    for first in = + - @ '"' '#'; do
        printf '>%sx\nAA\n' "$first" | prints cst-runs -H -- "\\x$(printf %x "'$first")x 0 2 1 2.00 A"
    done
}

@test "every byte is escaped or kept by the same rule at any place in a cell" {
    for byte in {1..255}; do
        printf "%.$((1 + byte % 17))s%b" ABCDEFGHIJKLMNOPQ "\\0$(printf %03o "$byte")" >"$byte"
    done
    partial-covers -H -F raw -a 100% {1..255} | awk -F '\t' '{
        wanted = $1 == 9 ? "\\t" : $1 == 10 ? "\\n" : $1 == 13 ? "\\r" : $1 == 92 ? "\\\\" : \
            $1 < 32 || $1 > 126 ? sprintf("\\x%02x", $1) : sprintf("%c", $1 + 0)
        if (substr($8, $4) != wanted) exit 1
    } END { if (NR < 255) exit 1 }'
}

@test "a printed factor reads back as a pattern" {
    printf '@\t\\\302\205\303\251\n@\t\\\302\205\303\251' >text
    for format in text raw; do
        partial-covers -H --best -F $format text | cut -f 8 >patterns
        cst-query -H -f patterns -F $format text | prints cut -f 5 -- 2
    done
}

@test "--width counts symbols, and 0 shows all" {
    prints partial-covers -H --covers -w 2 -s 'é語😀' -- 'string 0 3 3 1 3 1.0000 é語\...'
    prints partial-covers -H --covers -w 2 -F tokens -s 'to  be or' -- 'string 0 3 3 1 3 1.0000 to_be\...'
    generate thue-morse 1000 >text
    [ "$(partial-covers -H -a 100% -w 0 text | cut -f 8)" = "$(cat text)" ]
    [ "$(partial-covers -H -a 100% text | cut -f 8)" = "$(head -c 60 text)\\..." ]
}

@test "the manual's command for Figure 1 of the paper draws its 19 leaves" {
    sed -n '/^Figure 1 of the paper/,/^\.Ed/s/^\$ \(.*\) |$/\1/p' "$ROOT/man/cst-build.1" | bash >tree.dot
    [ "$(grep -c 'shape=plaintext' tree.dot)" -eq 19 ]
}
