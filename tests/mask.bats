#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

# rewrites INPUT OUTPUT OPTION...: both are formats for printf.
# shellcheck disable=SC2059
rewrites() { printf "$1" | cst-mask -q "${@:3}" | cmp - <(printf "$2"); }

@test "cst-mask prints the repeated stretches, or the others" {
    prints cst-mask -H --min-length 2 --min-count 3 -s abxabyabcc -- 'string 0 2 2 ab' 'string 3 5 2 ab' 'string 6 8 2 ab'
    prints cst-mask -H --min-length 2 --keep-first -s xabababy -- 'string 3 7 4 abab'
    prints cst-mask -H --min-length 2 --invert --mask N -s abcNdab -- 'string 2 3 1 c' 'string 4 5 1 d'
    prints cst-mask -H --min-length 4 --both-strands -s AACGTC -- 'string 1 5 4 ACGT'
    prints cst-mask -H --min-length 3 --both-strands --keep-first -s AACéGTT -- 'string 3 7 4 éGTT'
    prints cst-mask --min-length 2 -F tokens --bed -s 'to be or to be' -- 'string 0 2 to\x20be 0 .' 'string 3 5 to\x20be 0 .'
    prints cst-mask -H --min-length 99 --invert -s abc -- 'string 0 3 3 abc'
}

@test "cst-mask gives each record of a collection and each region its own rows" {
    printf '>x\nACGTNN\n>empty\n>y\nTACGA\n>gap\nNN\n' >set.fa
    prints cst-mask -H --join --mask N --min-length 3 set.fa -- 'x 0 3 3 ACG' 'y 1 4 3 ACG'
    prints cst-mask -q --join --mask N --min-length 3 --summary set.fa -- '#record start end stretches coverage fraction' \
        'x 0 6 1 3 0.7500' 'empty 0 0 0 0 0.0000' 'y 0 5 1 3 0.6000' 'gap 0 2 0 0 0.0000'
    prints cst-mask -H --min-length 1 --summary --region y:2-5 set.fa -- 'y 1 5 1 5 2 2 0.5000'
    cst-build -q --index --mask N set.fa -o set.cst
    cst-mask -q --join --min-length 3 set.cst | cmp - <(cst-mask -q --join --mask N --min-length 3 set.fa)
}

@test "--rewrite soft and hard write FASTA with whole headers" {
    rewrites '>x one  two \r\n;note\r\nacgTT\r\nacg\r\n>\r\n' '>x one  two \nacgTTacg\n>\n' --min-length 3 --rewrite soft
    rewrites '@r 1\nACGTTACG\n+\nIIIIIIII\n' '>r 1\nACGNNACG\n' --min-length 3 --rewrite hard --invert
    rewrites '>x\nACGttACG\n' '>x\nacgttacg\n' --min-length 3 --rewrite soft --soft-mask
    rewrites 'ACAC\n' '>stdin\nacac\n' --min-length 2 --rewrite soft -F fasta
    sixty=$(printf 'a%.0s' {1..60})
    rewrites ">x\n$sixty\n>y\n${sixty}a\n" ">x\n$sixty\n>y\n$sixty\na\n" --min-length 1 --rewrite soft
    rewrites ">x\n$sixty#C\n" ">x\n$sixty\n #C\n" --min-length 1 --rewrite soft
    printf '>x y\nAAC\n' | cst-build --index | cst-mask --min-length 1 --rewrite soft | prints cat -- '>x' aaC
}

@test "--rewrite hard writes X from the first protein on, in any shard" {
    mixed='>a\nAAC\n>p\nEEK\n>b\nGGA\n'
    rewrites "$mixed" '>a\nNNC\n>p\nXXK\n>b\nXXA\n' --min-length 1 --rewrite hard
    ends 0 "from record 'p' on*mask them" cst-mask --min-length 1 --rewrite hard <(printf %b "$mixed")
    rewrites "$mixed" '>a\nNNC\n>b\nXXA\n' --min-length 1 --rewrite hard --shard 1/2
    rewrites "$mixed" '>a\nXXC\n>p\nXXK\n>b\nXXX\n' --min-length 1 --rewrite hard --join
}

@test "--rewrite cut leaves one copy of a passage" {
    rewrites 'één\ttwee, één\tdrie\n' 'één\ttwee, drie\n' --min-length 4 --keep-first --rewrite cut
    rewrites 'a cat\n\na cat\nmy cat!' 'a cat\n\n\nmy!\n' --min-length 4 --keep-first --rewrite cut -F lines --join
    rewrites '\0\377\n\0\377\r' '\n\r' --min-length 2 --rewrite cut -F raw
    rewrites 'caf\351 caf\351' 'café \n' --min-length 4 --keep-first --rewrite cut --encoding latin1
}

@test "cst-mask refuses what does not fit, and says what does" {
    ends 2 'try 24 or 100 for DNA' cst-mask -s a
    ends 2 'soft, hard, cut, drop or keep' cst-mask --min-length 2 --rewrite purple -s a
    for more in '--min-count 1' '--summary --bed' '--window 9' '-n 1' '--rewrite cut '{--summary,--bed,--with-filename,-H,-w60,-i,--region=x}; do
        ends 2 '' tool "cst-mask --min-length 2 $more" -s a
    done
    printf '>x\nACAC\n' >x.fa
    ends 1 "x.fa: *'x' is a sequence; use --rewrite soft" cst-mask --min-length 2 --rewrite cut x.fa
    ends 1 'stdin: *use --rewrite cut' cst-mask --min-length 2 --rewrite soft --join x.fa - <<<prose
    ends 1 'from an index' cst-mask --min-length 2 --rewrite cut <(cst-build --index -F tokens -s 'a b')
    ends 1 'case was folded' cst-mask --min-length 2 --rewrite cut <(cst-build --index -i -s abab)
    ends 1 'NUL in its header' cst-mask --min-length 2 --rewrite soft <(printf '>x a\0b\nAC\n')
    prints cst-mask --min-length 2 --rewrite cut <(cst-build --index --soft-mask -s ABxAB) -- x
}

@test "--rewrite may replace its input, which a failure or a signal leaves whole" {
    rewrite=(cst-mask --min-length 2 --rewrite soft)
    printf '>x\nACTAC\n' | tee x.fa >before
    printf '>x\nACTAC\n>y\nA>\n' | tee bad.fa >bad.before
    ends 1 'bad.fa:4:' "${rewrite[@]}" -o bad.fa bad.fa
    cmp bad.fa bad.before
    ends 1 'also an input' "${rewrite[@]}" -o x.fa x.fa bad.fa
    ends 1 'not UTF-8' "${rewrite[@]}" --encoding latin1 -o x.fa x.fa
    ends 1 'also an input' "${rewrite[@]}" --shard 1/2 -o x.fa x.fa
    ends 1 'also an input' bash -c "${rewrite[*]} x.fa >>x.fa"
    ends 1 'also an input' cst-mask --min-length 2 -o x.fa x.fa
    mkfifo slow
    "${rewrite[@]}" -o x.fa slow &
    exec 5>slow
    kill $!
    wait $! || exec 5>&-
    cmp x.fa before
    prints find . -name ".*x.fa*" -o -name "x.fa?*" --

    "${rewrite[@]}" -o x.fa x.fa
    prints cat x.fa -- '>x' acTac
}

# bats test_tags=threads
@test "cst-mask gives the same on any number of threads" {
    { records 300 150 && records 1 1100000 | sed s/r1/long/; } >mixed.fa
    for more in '7 --min-count 90' '20 --both-strands --rewrite hard' '40 --join --both-strands --keep-first'; do
        tool "cst-mask --min-length $more" -t 1 mixed.fa >alone
        tool "cst-mask --min-length $more" -t 5 mixed.fa | cmp - alone
    done
}

@test "cst-plot draws the stretches along each record, and their summary" {
    records 2 30000 | sed "s/r2/a'b/" >two.fa
    cst-mask --min-length 12 two.fa | cst-plot >plot.svg
    strings_of plot.svg | prints grep '^[a-z]' -- 'position,_in_bins_of_100' 'share_inside_the_stretches' r1 "a'b"
    printf '#record\tstart\tend\tlength\nx\t5\t5\t0\n' | cst-plot | xmllint --nonet --noout -
    printf '>x\nACAC\n>y\nAACG\n' | cst-mask --min-length 1 --summary --region x:2-4 --region y | cst-plot >plot.svg
    strings_of plot.svg | prints grep '[:%]' -- x:2-4 66.67% y:1-4 50.00%
}
