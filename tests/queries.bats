#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

@test "ovocc lists, bounds and counts pairs" {
    prints ovocc -H aabaa -s "$TEXT" -- 'string 1 9 4 3 1 aabaa' 'string 4 12 7 3 1 aabaa' \
        'string 7 16 11 4 1 aabaa'
    prints ovocc -H -c -b 3 -e aabaa -e b -s "$TEXT" -- 'string 0 18 2 1 aabaa' 'string 0 18 0 2 b'
}

@test "cst-query counts and locates" {
    prints cst-query -H -e aabaa -e bb -s "$TEXT" -- 'string 1 6 5 4 3 15 18 1 aabaa' \
        'string 0 18 2 0 0 0 0 2 bb'
    prints cst-query -H --locate aaaa -s "$TEXT" -- 'string 14 18 1 aaaa'
}

@test "patterns are folded and split as each record is" {
    printf '>x\nACAC\n' >x.fa
    printf 'acAC' >y
    cst-query -H 'ac' x.fa y | prints cut -f 1,5,10 -- 'x 2 AC' 'y 1 ac'
    cst-query -H -F tokens -i -e ' to  be' -e 'to go' -s 'To be or not TO BE' |
        prints cut -f 4,5,10 -- '2 2 TO_BE' '2 0 TO_GO'
}

@test "pattern files may be lists or FASTA, saved in any way" {
    printf '\xef\xbb\xbfaab\r\n\r\n#a\r\n' | gzip >list
    printf '; note\n>p\naa\nb aa\n>q\nb\n' | iconv -t UTF-16 >fasta
    cst-query -H -f list -e a -f fasta -s "$TEXT" | prints cut -f 5,9,10 -- '4 1 aab' '0 2 \x23a' \
        '14 3 a' '4 4 aabaa' '4 5 b'
    prints cst-query -H -f /dev/null -s "$TEXT" --
}

@test "bad patterns are refused" {
    ends 2 'pattern is empty' ovocc '' -s a
    ends 2 'only white space' ovocc ' ' -F tokens -s a
    ends 2 '--width 0*--patterns-at' ovocc 'ab\...' -s a
    ends 2 "backslash in '?q'" ovocc 'a\\\q' -s a
    ends 2 "--mask has a backslash in '?x4g'" cst-runs --mask 'a\x4gh' -s a
    ends 2 'not UTF-8 at byte 0xe9' ovocc $'\xe9' -s a
    ends 2 'standard input' ovocc -f -
    ends 2 'other patterns' ovocc -e a --patterns-at - -s a
    ends 1 'stdin:2: the pattern ends in' ovocc -f - -s a < <(printf 'a\nb\\...\n')
    ends 1 'stdin:1: the pattern is empty' ovocc -f - -s a < <(printf '>p\n>q\na\n')
    ends 1 'stdin:2: a FASTA header below' ovocc -f - -s a < <(printf 'Primers\n>p\nAC\n')
}

@test "--patterns-at looks each interval up in its own record" {
    printf '>=x\nABABA\n>track\nBBABA\n' >two.fa
    printf 'track name=t\n#c\ntrack\t0\t2\n\\x3dx\t0\t3\textra\ntrack 2 5\n' >rows.bed
    cst-query -H --patterns-at rows.bed two.fa | prints cut -f 1,5,9,10 -- '\x3dx 2 2 ABA' \
        'track 1 1 BB' 'track 1 3 ABA'
    cst-query -H --join --patterns-at rows.bed two.fa | prints cut -f 1,5,9 -- 'track 1 1' '\x3dx 3 2' \
        '\x3dx 3 3'
    cst-query -H --shard 1/2 --patterns-at rows.bed two.fa | prints cut -f 9 -- 2
    printf '=x\t0\t3\n' | prints ovocc -H --patterns-at - two.fa -- '\x3dx 0 5 2 2 1 ABA'
}

@test "--both-strands adds the rows of the reverse complement" {
    printf '>x\nACGGTTCCGT\n>rna\nAACUU\n>either\nGAAC\n' >set.fa
    prints cst-query -qH --locate --both-strands -e ACGG -e CG -e UU set.fa -- 'x 0 4 + 1 ACGG' 'x 6 10 - 1 ACGG' \
        'x 1 3 + 2 CG' 'x 7 9 + 2 CG' 'x 1 3 - 2 CG' 'x 7 9 - 2 CG' 'rna 3 5 + 3 UU' 'rna 0 2 - 3 UU' 'either 1 3 - 3 UU'
    prints ovocc -H --both-strands ACA -s GTGTGT -- 'string 1 6 3 2 - 1 ACA'
    ends 1 "--both-strands is for DNA and RNA, but record 'p' has 'E' at position 4" cst-query --both-strands --window 2 AC <(printf '>p\nACACE\n')
    ends 1 "record 'p' has 'Q' at position 2" cst-query --both-strands --join --mask E AC <(printf '>o\nAE\n>p\nAEQAF\n')
    cst-build --index -F tokens -s 'A C' -o saved
    ends 1 'tokens' cst-query --iupac A saved
}

@test "--iupac matches sets of bases, in either case, and nothing else" {
    prints cst-query -H --iupac GANUC -s GAATCgactcGANTC -- 'string 0 5 5 2 0 10 . 1 GANUC'
    ends 2 "pattern 1 has a symbol that is no IUPAC code, '[[]'" cst-query --iupac 'A[CG]' -s AC
    printf 'string\t0\t3\n' | ends 1 "stdin:1: the factor has a symbol*'-'" cst-query --iupac --patterns-at - -s A-C
}

@test "the columns of every option stand in their order" {
    printf '>x\nAAAAACTTT\n' >x.fa
    prints cst-query --window 6 --step 3 --disjoint --both-strands --names --with-filename --min-count 2 AA x.fa -- \
        '#record start end window_start window_end length occurrences overlaps disjoint coverage seed_coverage strand query name pattern file' \
        'x 0 2 0 6 2 4 3 2 5 5 + 1 1 AA x.fa' 'x 6 8 3 9 2 2 1 1 3 3 - 1 1 AA x.fa'
}

@test "ovocc takes gaps from a least one, and beyond the pattern's length" {
    gaps() { ovocc -H --mask n "$@" aba -s ababanabaxxxaba | cut -f 4,5; }
    prints gaps -- '2 2'
    prints gaps --all-gaps -- '2 2' '6 4' '12 6'
    prints gaps --all-gaps --min-gap 3 -b 5 -- '6 4'
    prints gaps --all-gaps --window 9 --step 6 --count --min-count 2 -- '0 9'
    prints ovocc -H --region string:4 aa -s bbbaaa -- 'string 3 6 3 6 4 1 1 aa'
}

@test "an interval's factor is sought in each window of its record" {
    printf 'string\t0\t2\n' | cst-query -H --locate --window 3 --patterns-at - -s abxxabxba |
        prints cut -f 2,4 -- '0 0' '4 3'
}

@test "the windows of many records have each record's own intervals, on any threads" {
    records 6 40000 >long.fa
    awk '/^>/ { for (at = 0; at < 400; at += 4) print substr($1, 2) "\t" at "\t" at + 7 }' long.fa >rows.bed
    cst-query -H --locate --patterns-at rows.bed long.fa | awk 'int($2 / 500) == int(($3 - 1) / 500)' |
        sort >wanted
    [ "$(wc -l <wanted)" -gt 600 ]
    for threads in 1 4; do
        cst-query -H -t $threads --locate --window 500 --patterns-at rows.bed long.fa |
            cut -f 1-3,6- | sort | cmp - wanted
    done
}

@test "many patterns are found in short records by their fingerprints, in a text and in its index" {
    records 40 30 >short.fa
    grep -v '>' short.fa | awk '{ for (n = 1; n < 30; n++) print substr($0, n % 9 + 1, n) }' >bases
    grep -v '>' short.fa | sed 's/A/α/g; s/C/中/g' >wide
    sed 's/A/α/g; s/C/中/g' bases >characters
    LC_ALL=C awk '{ for (n = 0; n < 99; n++) printf "%c%c%c\n", 229, 128 + int(n / 50), 128 + n % 50; exit }' wide >>characters
    cst-query -H --locate --join -f bases short.fa | cut -f 2-4 | sort >wanted
    cst-build --index short.fa -o saved
    for call in '-f bases short.fa' '-f bases saved' '--format lines -f characters wide'; do
        tool "cst-query -H -v -t 1 --locate $call" 2>phases | cut -f 2-4 | sort | cmp - wanted
        grep -q fingerprints phases
    done
}

@test "a scan and an index give the same rows for nested patterns and for very many" {
    generate unary 20000 >letters
    awk 'BEGIN { while (n++ < 300) print line = line "a" }' >nested
    records 1 3000 >short.fa
    records 20000 7 >many.fa
    for call in 'cst-query -f nested letters' 'ovocc -c -f nested letters' 'cst-query --disjoint -f many.fa short.fa'; do
        cst-build --index "${call##* }" -o saved
        tool "$call" -q >scanned
        tool "${call% *}" -q saved | cmp - scanned
    done
}

# shellcheck disable=SC1003
@test "--literal takes a backslash as itself, wherever the pattern is written" {
    printf 'a\nb\\n\\q\\\\\\...' >text
    prints cst-query -H --locate '\n' text -- 'text 1 2 1 \n'
    prints cst-query -H --locate '\n' --literal text -- 'text 3 5 1 \\n'
    cat >list <<'END'
\q
\\
\...
q\
END
    prints cst-query -H --locate --literal -f list text -- \
        'text 5 7 1 \\q' 'text 7 9 2 \\\\' 'text 8 10 2 \\\\' 'text 9 13 3 \\...' 'text 6 8 4 q\\'
    ovocc -H -e '\\\\' text >wanted
    [ -s wanted ]
    ovocc -H -e '\\' --literal text | cmp - wanted
    prints cst-query -qH --locate --literal --names -f <(printf 'odd\tC\\G\n') <(printf '>x\nAC\\GT\n') -- 'x 1 4 1 odd C\\G'
    ends 2 "has a backslash in '?q'*or use --literal" cst-query '\q' text
    ends 1 'list:1: the pattern has a backslash*or use --literal' cst-query -f list text
    ends 2 'the pattern is empty; see' cst-query --literal '' text
}
