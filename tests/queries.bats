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
    ends 2 'backslash' ovocc 'a\q' -s a
    ends 2 'not UTF-8' ovocc $'\xe9' -s a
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

@test "bad intervals are refused" {
    bed() { printf %b "$1" | ovocc --patterns-at - -s abab; }
    ends 1 "stdin:2: no record is named 'chr1'" bed 'string\t0\t1\nchr1\t0\t1\n'
    ends 1 'stdin:1: the interval ends at 5' bed 'string\t0\t5\n'
    ends 1 'stdin:1: the interval is empty' bed 'string\t2\t2\n'
    for row in 'string\t0' 'string\t-1\t2' 'string\t0\t2x' 'string\t0\t4294967298'; do
        ends 1 'stdin:1: not a BED row' bed "$row"
    done
}
