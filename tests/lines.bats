#!/usr/bin/env bats
# --line-numbers.
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

MASK=(cst-mask --min-length 2 --line-numbers)

# lines_of PATTERN ARGUMENT...: the lines of its occurrences, in one row.
lines_of() { cst-query -q -H --locate --line-numbers "$@" | awk -F '\t' '{ print $(NF - 1) }' | paste -s; }

@test "the column stands just before the factor or pattern" {
    prints "${MASK[@]}" --with-filename -s $'é\nab\nxé\n!' -- '#record start end length line factor file' \
        'string 0 2 2 1 é\n string' 'string 6 8 2 3 é\n string'
    prints partial-covers --best --min-length 3 --line-numbers -s $'x\ny\nabcabc!' -- \
        '#record start end length occurrences coverage fraction line factor' 'string 4 7 3 2 6 0.5455 3 abc'
    prints cst-query --locate --names --both-strands --line-numbers AAC -s $'AAC\nGTT' -- \
        '#record start end strand query name line pattern' 'string 0 3 + 1 1 1 AAC' 'string 4 7 - 1 1 2 AAC'
}

@test "the lines are grep's, however the file is saved" {
    awk 'BEGIN { srand(1); print "\n"; for (i = 0; i < 30000; i++) print rand() < 0.3 ? "" : rand() < 0.01 ? "é key " i : " w" i }' >clean
    wanted=$(grep -n key clean | cut -d : -f 1 | paste -s -d ' ')
    [ -n "$wanted" ]
    sed 's/$/\r/' clean >crlf
    tr '\n' '\r' <clean >returns
    printf '\xef\xbb\xbf' | cat - clean >marked
    gzip <crlf >packed
    iconv -f UTF-8 -t UTF-16 crlf >wide
    iconv -f UTF-8 -t latin1 clean >latin
    for format in text tokens; do
        for input in clean crlf returns marked packed wide; do
            prints lines_of key -F $format $input -- "$wanted"
        done
        prints lines_of KEY -F $format -i --encoding latin1 latin -- "$wanted"
        prints lines_of key -F $format --mask '\n' --join <clean -- "$wanted"
    done
    prints lines_of key --words --window 100 -t 2 clean -- "$wanted"
}

@test "a line end belongs to the line that it ends, and only a line feed ends one where there is any" {
    prints lines_of '\n' -s $'\n\na\r\nb' -- '1 2 3'
    prints lines_of a -s $'a\ra\r\r\na\fa\xe2\x80\xa8a\na' -- '1 1 2 2 2 3'
    prints lines_of a --words -s $'a\ra\r\r\na\fa\xe2\x80\xa8a\na' -- '1 1 2 2 2 3'
}

@test "the line is that of the row's own file, in a collection, a window and a region" {
    printf '\n\nx y\n\n\n\n' >a
    printf '\n\n' >blank
    printf 'x\n\nx' >b
    for format in text tokens; do
        prints lines_of x -F $format --join a blank b a -- '3 1 3 3'
    done
    prints lines_of x --region b:2-4 b -- 3
    prints partial-covers -H --covers --window 3 --line-numbers -s $'ab\ncd\ne' -- \
        'string 0 3 0 3 3 1 3 1.0000 1 ab\n' 'string 3 6 3 6 3 1 3 1.0000 2 cd\n' 'string 6 7 6 7 1 1 1 1.0000 3 e'
}

@test "--line-numbers is bad usage with other formats and tables" {
    for option in --bed --summary '--rewrite cut' '-F '{fasta,fastq,lines,raw,jsonl,u16,u32} '--field a'; do
        ends 2 --line-numbers tool "${MASK[*]} $option" -s abab
    done
    for command in 'partial-covers --all' 'partial-covers --draw' 'cst-query a' 'cst-query --locate --bed a' seeds 'ovocc a'; do
        ends 2 --line-numbers tool "$command" --line-numbers -s abab
    done
}

@test "--line-numbers refuses sequences and an index" {
    printf '>quoted\nabab\n' >mail
    ends 1 'mail: *starts as FASTA*--format text' "${MASK[@]}" mail
    prints lines_of ab -F text mail -- '2 2'
    cst-build --index -s abab -o index
    ends 1 'index: an index has no lines' "${MASK[@]}" index
    ends 1 'index: an index has no lines' "${MASK[@]}" --join -F text mail index
}
