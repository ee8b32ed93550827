#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

TAGS='255 NM:i:0 tp:A:P cg:Z:'

# GATTACA lies in a, twice in b and reversed in c; CCGTCGC twice in the first file.
two_files() {
    printf '>a\nCGATTACACNCCGTCGC\n>b\nTGATTACAGGATTACATNCCGTCGC\n' >one.fa
    printf '>c\nTTGTAATCT\n' >other.fa
}

first_copies() { cst-matches -H --genome --min-length 7 "$@" | awk '!seen[$4]++' | cut -f 6-8,10; }
letters() { head -c "$1" /dev/zero | tr '\0' "$2"; }

@test "each copy is a row, on its strand and with its file" {
    two_files
    prints cst-matches --genome --min-length 7 --with-filename one.fa other.fa -- \
        '#record start end match length copies records files strand factor file' \
        'a 1 8 1 7 4 3 2 + GATTACA one.fa' 'b 1 8 1 7 4 3 2 + GATTACA one.fa' \
        'b 9 16 1 7 4 3 2 + GATTACA one.fa' 'c 1 8 1 7 4 3 2 - GATTACA other.fa' \
        'a 10 17 2 7 2 2 1 + CCGTCGC one.fa' 'b 18 25 2 7 2 2 1 + CCGTCGC one.fa'
    prints cst-matches -H --min-length 7 one.fa other.fa -- 'b 1 8 1 7 2 1 1 + GATTACA' 'b 9 16 1 7 2 1 1 + GATTACA'
}

@test "the options choose matches by their copies, records and files" {
    two_files
    : >empty.fa
    wide='4 3 2 GATTACA' narrow='2 2 1 CCGTCGC'
    for option in --min-count=3 --min-records=3 --min-records=100% --min-files=2 --min-files=51%; do
        prints first_copies $option one.fa other.fa -- "$wide"
    done
    prints first_copies --max-count 3 one.fa other.fa -- "$narrow"
    prints first_copies --once-per record one.fa other.fa -- "$narrow"
    prints first_copies --once-per file one.fa other.fa --
    prints first_copies --min-files 50% one.fa other.fa -- "$wide" "$narrow"
    prints first_copies -q -F fasta --min-files 100% one.fa empty.fa other.fa --
    prints cst-matches -H --min-length 3 --max-length 3 -s abcdxabcdyzbcd -- \
        'string 1 4 1 3 3 1 1 + bcd' 'string 6 9 1 3 3 1 1 + bcd' 'string 11 14 1 3 3 1 1 + bcd'
}

@test "BED is the table by start and end, and a palindrome has both strands" {
    records 4 100000 >genome.fa
    cst-matches --genome --min-length 14 -H genome.fa | awk -v OFS='\t' '{ print $1, $2, $3, $4, 0, $9 }' |
        LC_ALL=C sort -k 1,1 -k 2,2n -k 3,3n -k 6,6 >wanted
    cst-matches --genome --min-length 14 --bed genome.fa | cmp - wanted
    [ "$(wc -l <wanted)" -gt 2000 ]
    prints cst-matches --both-strands --min-length 6 --bed -s CGAATTCC -- 'string 1 7 1 0 +' 'string 1 7 1 0 -'
}

@test "PAF has the maximal pairs, but for those within a file or record that is asked to differ" {
    two_files
    a_b=("b 25 1 8 + a 17 1 8 7 7 ${TAGS}7M" "b 25 9 16 + a 17 1 8 7 7 ${TAGS}7M")
    with_c=("c 9 1 8 - a 17 1 8 7 7 ${TAGS}7M" "c 9 1 8 - b 25 1 8 7 7 ${TAGS}7M" "c 9 1 8 - b 25 9 16 7 7 ${TAGS}7M")
    ends_of_a_b="b 25 18 25 + a 17 10 17 7 7 ${TAGS}7M"
    pairs=(cst-matches --genome --min-length 7 --paf one.fa other.fa)
    prints "${pairs[@]}" -- "${a_b[@]}" "${with_c[0]}" "$ends_of_a_b" "b 25 9 16 + b 25 1 8 7 7 ${TAGS}7M" "${with_c[@]:1}"
    prints "${pairs[@]}" --min-records 2 -- "${a_b[@]}" "${with_c[0]}" "$ends_of_a_b" "${with_c[@]:1}"
    prints "${pairs[@]}" --min-files 2 -- "${with_c[@]}"
    prints cst-matches --both-strands --min-length 6 --paf -s CGAATTCC -- "string 8 1 7 - string 8 1 7 6 6 ${TAGS}6M"
}

@test "a region keeps its record's positions, and in PAF its length" {
    printf '>x\nTACGTTACGA\n' >x.fa
    prints cst-matches --min-length 3 --region x:2-9 x.fa -- \
        '#record start end window_start window_end match length copies records files strand factor' \
        'x 1 4 1 9 1 3 2 1 1 + ACG' 'x 6 9 1 9 1 3 2 1 1 + ACG'
    prints cst-matches --min-length 3 --paf --region x:2-9 x.fa -- "x 10 6 9 + x 10 1 4 3 3 ${TAGS}3M"
}

@test "a name stays one field of PAF, and one that comes twice gets a warning" {
    printf 'abcab' >$'a\tb'
    prints cst-matches --min-length 2 --paf $'a\tb' -- "a\\tb 5 3 5 + a\\tb 5 0 2 2 2 ${TAGS}2M"
    printf '>x\nACGGT\n' | tee one.fa >other.fa
    ends 0 "the name 'x' is in one.fa too*rename them" cst-matches --join --min-length 3 --paf one.fa other.fa
    ends 0 'use --with-filename' cst-matches --join --min-length 3 one.fa other.fa
}

@test "copied code comes with its lines, and documents and ids with their records" {
    printf 'int a;\n\nif (n < 0)\n    return -1;\n' >a.c
    printf 'int b; /* new */\nif (n < 0) return -1;\n' >b.c
    printf '%s\n' a.c b.c | prints cst-matches --words --join --min-length 5 --line-numbers --files-from - -- \
        '#record start end match length copies records files strand line factor' \
        'a.c 2 8 1 6 2 2 2 + 3 if_(n_<_0)_return_-1;' 'b.c 5 11 1 6 2 2 2 + 2 if_(n_<_0)_return_-1;'
    printf '{"text": "%s"}\n' 'déjà vu' 'pas déjà' >d.jsonl
    prints cst-matches -H --field text --join --min-length 3 d.jsonl -- \
        'd.jsonl:1 0 4 1 4 2 2 1 + déjà' 'd.jsonl:2 4 8 1 4 2 2 1 + déjà'
    printf '\1\1\2\0\7\0\1\1\2\0' >ids
    prints cst-matches -H -F u16 --min-length 2 ids -- 'ids 0 2 1 2 2 1 1 + 257_2' 'ids 3 5 1 2 2 1 1 + 257_2'
}

@test "the rows are the same from an index, on any threads and by any sorter" {
    records 1 1100000 >genome.fa
    cst-build --index -o genome.cst genome.fa
    for output in --no-header --paf; do
        cst-matches --both-strands --min-length 16 $output -t 1 genome.fa >wanted
        [ "$(wc -l <wanted)" -gt 1000 ]
        cst-matches --both-strands --min-length 16 $output -t 3 genome.fa | cmp - wanted
        cst-matches --both-strands --min-length 16 $output -t 3 --sorter array genome.cst | cmp - wanted
    done
}

@test "billions of rows are refused before the first, and those that are left out do not count" {
    { echo '>gap' && letters 100000 A; } >gap.fa
    ends 1 "record 'gap' has over 200,000,000 copies*--min-length*--max-count*--mask" cst-matches --min-length 1 -o rows gap.fa
    [ ! -e rows ]
    ends 1 "the region 2-50000 of record 'gap' has over" cst-matches --min-length 1 --bed --region gap:2-50000 gap.fa
    [ "$(cst-matches -H --min-length 1 --max-count 3 gap.fa | wc -l)" -eq 5 ]
    [ "$(cst-matches --min-length 1 --paf gap.fa | wc -l)" -eq 99999 ]

    records 1 100000 >one.fa
    printf '>other\nA\n' >other.fa
    ends 1 'the collection*over 200,000,000 maximal pairs*--once-per' cst-matches --join --min-length 1 --paf one.fa other.fa
    [ "$(cst-matches --join --min-length 1 --min-files 2 --paf one.fa other.fa | wc -l)" -eq "$(tr -dc A <one.fa | wc -c)" ]
}

@test "what cst-matches cannot combine is bad usage" {
    ends 2 '--min-length is missing' cst-matches -s ab
    while IFS=: read -r options message; do
        ends 2 "$message" tool "cst-matches --min-length 2 $options" -s ab
    done <<'END'
--min-length 0:from 1 up
--max-length 1:--min-length is above --max-length
--min-count 1:from 2 up
--max-count 1:from 2 up
--min-count 4 --max-count 3:--min-count is above --max-count
--min-files 2:--min-files needs --join
--min-records 5%:--min-records needs --join
--once-per file:--once-per needs --join
--join --once-per genome:needs file or record
--paf --bed:--paf does not go with --bed
--paf -H:--paf does not go with --no-header
--paf -w 5:--paf does not go with --width
--paf --with-filename:--paf does not go with --with-filename
--paf --line-numbers:--paf does not go with --line-numbers
--window 5:unknown option
-n 1:unknown option
END
}
