#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

CALLS=('cst-build --leaves' 'cst-build --summary --window 40' 'partial-covers --all' 'cst-runs'
    'cst-runs --squares' 'partial-covers --join' 'ovocc -e AAA -e ABAAB' 'cst-query -e a -e ABA'
    'cst-query --locate A' 'cst-build --index' 'cst-build --maximal --join' 'partial-covers --top 3'
    'cst-runs --canonical --bed' 'ovocc --all-gaps --window 50 A' 'cst-query --disjoint -e AA -e a')

@test "an index prints what its text prints, from a file or a pipe" {
    { records 3 300 && echo '>empty' && records 1 60000 | sed s/r1/mapped/; } >dna.fa
    printf 'a é a é a\n語\n' >text
    printf '{"q": "a \\u00e9 a é a"}\n{"q": null}\n{"q": "ABA ABA"}\n' >json
    for input in dna.fa '--mask T dna.fa' '--keep-case -F lines text' '-i -F tokens text' '-F raw text' \
        '--words -F lines text' '--field q json' '--field q --words json'; do
        tool "cst-build --index -o saved $input"
        calls=("${CALLS[@]}")
        [[ $input == --mask* ]] || calls+=('seeds --per-edge' 'seeds -a 80% -n 3' 'partial-covers --covers')
        for call in "${calls[@]}"; do
            tool "$call $input" >wanted
            tool "$call" saved | cmp - wanted
            gzip -1 <saved | tool "$call" | cmp - wanted
        done
    done
}

@test "indexes may be concatenated" {
    cst-build --index -s abab >first
    printf '>x\nCC\n' | cst-build --index | cat first - | cst-runs -H | prints cut -f 1,6 -- 'string ab' 'x C'
}

@test "an option that contradicts the index is an error" {
    printf '>x\nacnnac\n' | cst-build --index --mask N -o saved
    for option in --keep-case '--format text' '--mask NA' '--encoding latin1'; do
        ends 1 "saved: ${option% *} contradicts" tool "cst-runs $option saved"
    done
    is_silent cst-runs -i -F fasta --mask n --encoding utf-8 saved
    ends 1 'saved: the index was built with --mask' seeds saved
    ends 1 'saved: the index was built with --mask' partial-covers --covers saved
}

@test "an index knows its field and its kind of symbols" {
    printf '{"q": "a b a b"}\n' | cst-build --index --field q -o characters
    printf 'a b a b\n' | cst-build --index -F lines --words -o words
    printf '\1\0\1\0' | cst-build --index -F u16 -o ids
    for call in '--field text characters' '--words characters' '--format lines characters' \
        '--field q words' '--format tokens words' '--format u32 ids' '--words ids' '--mask 1 ids'; do
        ends 1 "${call##* }: ${call%% *} contradicts" tool "cst-runs $call"
    done
    for call in '--field q characters' '-F jsonl characters' '--words words' '-F lines words'; do
        tool "cst-runs $call" | cmp - <(cst-runs "${call##* }")
    done
    cst-runs -H -F u16 ids | prints cut -f 1,3,6 -- 'stdin 2 1'
    cst-query -H -e 'a b' characters words | prints cut -f 2,3 -- '0 3' '0 2'
    ends 1 'cannot mix' cst-build --join words ids
    for index in characters words ids; do
        ends 1 'from an index' cst-mask --min-length 1 --rewrite cut $index
        [ "$(od -An -tu1 -j8 -N1 $index)" -eq 2 ]
    done
    ends 1 'is indexed as tokens' cst-mask --min-length 1 --both-strands words
}

@test "a truncated, damaged or newer index is refused" {
    records 1 100000 | cst-build --index -o whole
    size=$(wc -c <whole)
    for kept in 5 100 $((size / 2)) $((size - 152)) $((size - 1)); do
        head -c $kept whole >short
        ends 1 'short: the index is truncated' cst-query A short
        ends 1 'stdin: the index is truncated' bash -c 'cat short | seeds'
    done
    damage() { cp whole damaged && printf %b "$2" | dd of=damaged bs=1 seek="$1" conv=notrunc status=none; }
    damage 8 '\03'
    ends 1 'version 3*upgrade' seeds damaged
    for place in 6 20 200 50000 300000; do
        damage $place '\0377\0376'
        ends 1 'damaged: *the index is damaged' seeds damaged
    done
}

@test "a query reads only the blocks that it needs" {
    records 1 100000 | cst-build --index -o saved
    ovocc ATATA saved >wanted
    printf 'damage' | dd of=saved bs=1 seek=300000 conv=notrunc status=none
    ovocc ATATA saved | cmp - wanted
    ends 1 'the index is damaged' cst-build saved
}

@test "an index is not written to a terminal" {
    run script -qec 'cst-build --index -s ab' /dev/null </dev/null
    [ "$status" -eq 2 ]
    [[ $output == *'use -o FILE'* ]]
}
