#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

# What texts share: cst-mask --against, the counts of files and records, and --spread.

three_files() {
    printf '>a1\nACGGTCAT\n>a2\nTTACGG\n' >a.fa
    printf '>b1\nCCACGGTC\n' >b.fa
    printf '>c1\nGTCATCCGT\n>c2\n' >c.fa
}

# alike_on_each_side REFERENCE INPUT OPTION...: a pipe is streamed, so each side is held in turn.
# Leaves the output in `got`.
alike_on_each_side() {
    local mask=(cst-mask -q "${@:3}")
    "${mask[@]}" --against <(cat "$1") <"$2" >got
    "${mask[@]}" --against "$1" < <(cat "$2") | cmp - got
    [ -s got ]
}

@test "--against counts in the reference alone" {
    three_files
    prints cst-mask -H --min-length 4 --against b.fa a.fa -- 'a1 0 6 6 ACGGTC' 'a2 2 6 4 ACGG'
    prints cst-mask -H --min-length 4 --against c.fa a.fa -- 'a1 3 8 5 GTCAT'
    prints cst-mask -H --min-length 4 --against c.fa --both-strands --invert a.fa -- 'a2 0 2 2 TT'
    prints cst-mask -H --min-length 4 --against a.fa --min-count 2 b.fa -- 'b1 2 6 4 ACGG'
    prints cst-mask -H --min-length 3 --against b.fa --against c.fa --min-files 100% a.fa -- 'a1 3 6 3 GTC'
    prints cst-mask -H --min-length 4 --against b.fa --region a1:2-8 --region a2 a.fa -- \
        'a1 1 6 1 8 5 CGGTC' 'a2 2 6 0 6 4 ACGG'
    prints cst-mask -H --min-length 4 --against b.fa --shard 2/2 a.fa -- 'a2 2 6 4 ACGG'
    cst-build --index b.fa | prints cst-mask -H --min-length 5 --against - a.fa -- 'a1 0 6 6 ACGGTC'
    prints cst-mask -H --min-length 4 --against-from /dev/null --summary b.fa -- 'b1 0 8 0 0 0.0000'
    prints cst-mask -H --min-length 4 --against b.fa -s TACGGA -- 'string 1 5 4 ACGG'
}

@test "files and records count, empty ones too, and --by-file has a row for each input" {
    three_files
    : >empty.fa
    by_file() { cst-mask -H -F fasta --min-length 3 --by-file "$@"; }
    prints by_file --join --min-files 3 a.fa b.fa c.fa -- \
        'a.fa 0 14 1 3 0.2143' 'b.fa 0 8 1 3 0.3750' 'c.fa 0 9 1 3 0.3333'
    prints by_file --join --min-files 100% b.fa empty.fa c.fa -- \
        'b.fa 0 8 0 0 0.0000' 'empty.fa 0 0 0 0 0.0000' 'c.fa 0 9 0 0 0.0000'
    prints by_file --mask T --with-filename --min-length 1 a.fa empty.fa -- \
        'a.fa 0 14 3 8 0.8000 a.fa' 'empty.fa 0 0 0 0 0.0000 empty.fa'
    by_file --join --min-records 60% a.fa b.fa c.fa | prints cut -f 5 -- 10 6 3
    by_file --join --min-records 61% a.fa b.fa c.fa | prints cut -f 5 -- 0 0 0
    by_file --against a.fa --min-records 100% empty.fa b.fa c.fa | prints cut -f 1,5 -- 'empty.fa 0' 'b.fa 4' 'c.fa 0'
}

# bats test_tags=threads
@test "a streamed input gives the rows of a held one, across the fragments of its records" {
    records 1 400000 | sed 1d | sed 's/GATC/GATN/g' >bases
    { echo '>one' && cat bases && echo '>empty' && echo '>two' && cut -c 1000-150000 bases; } | fold -w 70 >input.fa
    { echo '>r' && cut -c 30000-70000,190000-191000,196000-200000 bases; } >reference.fa
    for more in '-w 0' '--invert --mask N -w 7' --bed '--summary --mask N' --by-file '--rewrite soft' \
        '--rewrite hard --verbatim' '--rewrite keep --min-fraction 0.2' '--both-strands --min-count 2'; do
        read -ra options <<<"$more"
        alike_on_each_side reference.fa input.fa -t 2 --min-length 25 "${options[@]}"
    done
    alike_on_each_side reference.fa input.fa --min-length 25 -H -w 3
    head -n 1 got | prints cut -f 1-4 -- 'one 29999 70001 40002'
}

@test "the same for words, characters and ids, with line numbers" {
    zcat /usr/share/dictd/gcide.dict.dz | iconv -f cp1252 -t utf-8 | sed -n '1,24000s/ae/æ/g; 1,24000p' >input.txt
    sed -n '1000,3000p; 9000,15000p' input.txt >reference.txt
    for more in '--words --line-numbers' '--words --bed -w 0' '--words --rewrite cut' '--words -w 0 --invert'; do
        read -ra options <<<"$more"
        alike_on_each_side reference.txt input.txt --min-length 9 "${options[@]}"
    done
    sed -n '1500,2500p' input.txt >reference.txt
    head -n 9000 input.txt >short.txt
    alike_on_each_side reference.txt short.txt -F text --min-length 50 --line-numbers
    alike_on_each_side reference.txt short.txt -F text --min-length 50 --rewrite cut
    alike_on_each_side reference.txt short.txt -F lines --min-length 50 --rewrite drop
    head -c 300000 input.txt >ids.bin
    head -c 150000 ids.bin | tail -c 40000 >known.bin
    alike_on_each_side known.bin ids.bin -F u16 --min-length 50 --rewrite cut
    [ "$(wc -c <got)" -eq 260000 ]
}

# bats test_tags=threads
@test "counts add up over the chunks of a streamed reference" {
    unit() { records 1 100 | sed 1d | cut -c "$1"; }
    padding() { head -c 5000000 /dev/zero | tr '\0' N && echo; }
    { echo '>x' && unit 1-100; } >input.fa
    { echo '>long' && unit 1-60 && padding && padding && unit 1-40 && echo '>short' && unit 21-100; } >reference.fa
    mask() { cst-mask -H -w 1 -t 2 --mask N --min-length 20 --against reference.fa "$@" input.fa | cut -f 2,3; }
    prints mask --min-count 3 -- '20 40'
    prints mask --min-records 100% -- '20 60'
    prints mask --min-files 2 --
}

@test "rows come out while the input is still open" {
    records 1 1000 >reference.fa
    mkfifo input
    cst-mask --min-length 31 --against reference.fa -w 1 input >got &
    exec {writer}>input
    records 1 600000 | fold -w 60 >&"$writer"
    timeout 60 sh -c 'until grep -q "^r1" got; do sleep 0.05; done'
    exec {writer}>&-
    wait $!
    prints sed 1d got -- 'r1 0 1000 1000 A\...'
}

@test "--and-self gives the input's rows of one --join" {
    three_files
    for more in '' --keep-first '--min-count 3' '--min-files 100%' '--min-records 3 --keep-first --both-strands'; do
        tool "cst-mask -H --join --min-length 3 $more" b.fa c.fa a.fa | grep ^a >wanted
        tool "cst-mask -H --join --min-length 3 $more" --and-self --against b.fa --against c.fa a.fa | cmp - wanted
    done
}

@test "the reference has its own format, and the pool decides between T and U" {
    echo '{"q": "What is two and two?"}' >test.jsonl
    echo 'so what is two and three' >train.txt
    prints cst-mask -H --field q --words -i --min-length 3 --against train.txt --against-format lines test.jsonl -- \
        'test.jsonl:1 0 4 4 WHAT_IS_TWO_AND'
    prints cst-mask -H -F lines --min-length 9 --against test.jsonl --against-field q train.txt -- \
        'train.txt:1 4 20 16 hat_is_two_and_t'
    printf '>r\nAAACU\n' >rna.fa
    printf '>x\nGUUU\n>y\nGTTT\n' >both.fa
    alike_on_each_side rna.fa both.fa -H --both-strands --min-length 4
    prints cat got -- 'x 0 4 4 GUUU'
    printf '>y\nGTTTACGTACGT\n' >dna.fa
    ends 0 'dna.fa has T where the reference rna.fa has U*--u-as-t' cst-mask --min-length 4 --against rna.fa dna.fa
}

@test "-v names the held side" {
    three_files
    held() { cst-mask -v --min-length 3 "$@" 2>&1 >/dev/null | sed -n 's/.*the \(.*\) is held.*/\1/p'; }
    prints held --against b.fa a.fa -- reference
    prints held --against a.fa b.fa -- input
    prints held --against <(cat b.fa) a.fa -- input
    prints held --against <(cat a.fa) <(cat b.fa) -- reference
    prints held --join --and-self --against b.fa a.fa -- input
}

@test "what does not fit a comparison is refused" {
    three_files
    refused() { ends "$1" "$2" cst-mask --min-length 3 "${@:3}"; }
    refused 2 '--min-files needs --join or --against' --min-files 2 a.fa
    refused 2 '--min-records needs a number from 1 up, or a percentage' --join --min-records 0% a.fa
    refused 2 '--and-self needs --join' --and-self --against b.fa a.fa
    refused 2 '--keep-first does not go with --against' --keep-first --against b.fa a.fa
    refused 2 '--min-count needs a number from 2 up' --join --and-self --min-count 1 --against b.fa a.fa
    refused 2 '--against-format needs --against' --against-format text a.fa
    refused 2 'needs --against-format jsonl' --against b.fa --against-format text --against-field x a.fa
    refused 2 'as words, but --against-format gives characters' --words --against b.fa --against-format fasta a.fa
    refused 2 'standard input can give the reference or' --against - </dev/null
    refused 2 'above 100M' --min-length 101M --against b.fa a.fa
    refused 1 'absent: cannot open' --against absent a.fa
    refused 1 'a.fa has characters, but the reference b.fa has bytes' --against b.fa --against-format raw a.fa
    echo b.fa >list
    refused 1 'b.fa: the output is also an input' --against-from list -o b.fa a.fa
    printf '>p\nMKLEFPQAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA\n' >protein.fa
    refused 1 "protein.fa: --both-strands*'L' at position 2" --both-strands --against protein.fa a.fa
    refused 1 "protein.fa: --both-strands*'L' at position 2" --both-strands --against a.fa protein.fa
    printf '@r\nACGTACGTACGTACGTACGTACGTACGT\n+\nII\n' >cut.fq
    refused 1 'cut.fq:5: malformed FASTQ' --against cut.fq -o rows b.fa
    [ ! -e rows ]
}

@test "--spread counts each position once, and a palindrome has a warning without it" {
    three_files
    printf '>p\nATATATGG\n' >p.fa
    best() { partial-covers -H --both-strands --top 1 --min-length 4 "$@"; }
    prints best --spread p.fa -- 'p 0 4 4 4 12 1.5000 6 1 1 ATAT'
    is_silent best --spread p.fa
    ends 0 'ATAT is its own reverse complement*--spread' best p.fa
    prints best --join --spread a.fa b.fa c.fa -- 'a1 0 4 4 4 16 0.5161 16 4 3 ACGG'
    prints partial-covers --all --spread -n 2 -s aab -- \
        '#record start end length occurrences coverage fraction alpha covered records files factor' \
        'string 0 1 1 2 2 0.6667 1 2 1 1 a' 'string 0 1 1 2 2 0.6667 2 2 1 1 a'
}

@test "cst-query --by-file seeks every pattern, and every row, in each input" {
    three_files
    cst-query -H --by-file CGG a.fa b.fa c.fa | prints cut -f 1,5,11 -- 'a1 2 a.fa' 'b1 1 b.fa' 'c1 0 c.fa'
    printf 'b1\t5\t8\tlast\na1\t5\t8\n' >rows.bed
    cst-query -H --by-file --locate --names --patterns-at rows.bed a.fa - c.fa <b.fa | prints cut -f 1,2,5- -- \
        'a1 3 last GTC a.fa' 'a1 5 2 CAT a.fa' 'b1 5 last GTC stdin' 'c1 0 last GTC c.fa' 'c1 2 2 CAT c.fa'
    ends 1 "rows.bed:1: no record is named 'b1'" cst-query --by-file --patterns-at rows.bed a.fa c.fa
    printf 'a1\t5\t9\n' >long.bed
    ends 1 'long.bed:1: the interval ends at 9' cst-query --by-file --patterns-at long.bed a.fa
}
