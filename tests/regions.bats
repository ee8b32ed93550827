#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

# What is analysed: regions, windows with too little in them, and soft masks.

spans() { cst-build -H --summary "$@" | cut -f 1,4,5; }

@test "a region is written as for samtools" {
    { records 1 3000 && printf '>r1:0-5\nACGT\n'; } >set.fa
    for region in r1:1001-2000 r1:1,001-2,000 r1:1.001k-2k r1:1.001e3-2E+3 r1:1001-0.002m '{r1}:1001-2000'; do
        prints spans --region $region set.fa -- 'r1 1000 2000'
    done
    prints spans --region r1:0-5 <(tail -n 2 set.fa) -- 'r1:0-5 0 4'
    prints spans --region r1:0-5:2-3 --region r1:2901 --region r1:2991- --region r1:-7 --region r1:5-9M --region r1 set.fa -- \
        'r1 2900 3000' 'r1 2990 3000' 'r1 0 7' 'r1 4 3000' 'r1 0 3000' 'r1:0-5 1 3'
}

@test "a region takes the stretch that samtools takes" {
    { records 1 3000 && printf '>r1:1-8\nACGT\n'; } >set.fa
    # Without an index, two samtools in one pipeline both write it, and one may read it half done.
    samtools faidx set.fa
    for region in r1: r1:-5 r1:7 r1:7- r1:2k-1g r1:1e3-1M '{r1}' '{r1}:' '{r1}:1-8' '{r1:1-8}' '{r1:1-8}:2-3'; do
        spans --region "$region" set.fa | tr '\t' ' ' >got
        read -r name start end <got
        [ "$(wc -l <got)" -eq 1 ]
        samtools faidx set.fa "$region" | sed 1d | cmp - <(samtools faidx set.fa "{$name}:$((start + 1))-$end" | sed 1d)
    done
}

@test "a whole name is never a bad region, and two readings get a warning" {
    printf '>c\nACGTAC\n>c:1-4\nAA\n>c:0-4\nCCC\n>c:7-9\nG\n' >set.fa
    prints spans --region c:0-4 --region c:7-9 set.fa -- 'c:0-4 0 3' 'c:7-9 0 1'
    is_silent spans --region c:0-4 --region c:7-9 set.fa
    ends 0 '--region c:1-4: this names one record and a stretch of another*{NAME}' spans --region c:1-4 set.fa
    prints spans -q --region c:1-4 set.fa -- 'c 0 4' 'c:1-4 0 2'
    ends 1 "no record is named 'd';" spans --region '{d}:1-2' set.fa
}

@test "a region that cannot be found or holds nothing is refused" {
    ends 2 "FROM*'string:0-2'" spans --region string:0-2 -s abab
    ends 2 "FROM*'x:3-2'" spans --region x:3-2 -s abab
    ends 1 "--region x:1-2: no record is named 'x';" spans --region x:1-2 -s abab
    ends 1 'NAME:FROM-TO' spans --region string:1..2 -s abab
    ends 1 '--region string:5: the region holds none of the 4 symbols' spans --region string:5 -s abab
    printf 'string\t0\t1\nstring\t4\t9\n' >rows.bed
    ends 1 'rows.bed:2: the region holds none' spans --regions rows.bed -s abab
    ends 1 'rows.bed: the output is also an input' cst-runs --regions rows.bed -o rows.bed -s abab
    ends 2 'standard input' cst-runs --regions -
}

@test "regions come by record, are split into windows, and count for shards" {
    printf '>x\nAAAAAAAA\n>y\nCCCC\n' >set.fa
    printf 'y\t1\t3\nx\t5\t8\nx\t2\t2\nx\t0\t2\n' >rows.bed
    prints spans -q --regions rows.bed --window 2 set.fa -- 'x 5 7' 'x 7 8' 'x 0 2' 'y 1 3'
    prints spans -q --regions rows.bed --window 2 --shard 2/2 set.fa -- 'x 7 8' 'y 1 3'
    prints cst-runs -q --regions rows.bed set.fa -- '#record start end window_start window_end period exponent unit' \
        'x 5 8 5 8 1 3.00 A' 'x 0 2 0 2 1 2.00 A' 'y 1 3 1 3 1 2.00 C'
    prints spans -q --regions /dev/null set.fa --
}

@test "--min-window leaves out stubs, which keep their numbers" {
    prints spans --mask n --window 3 --min-window 2 -s abcannabnc -- 'string 0 3' 'string 6 9'
    prints spans --mask n --window 3 --min-window 2 --shard 2/2 -s abcannabnc --
}

@test "--soft-mask masks lower case and folds patterns, in an index too" {
    printf '>x\nacacACACNNgtGT\n' >x.fa
    cst-build --index --soft-mask --mask N x.fa -o saved
    for input in '--soft-mask --mask N x.fa' saved '--soft-mask saved' '--mask N saved' '--keep-case saved'; do
        tool "cst-query -H --bed -e ac -e gT $input" | prints cat -- 'x 4 6 AC 666 .' 'x 12 14 GT 333 .'
    done
    ends 1 '--ignore-case contradicts' cst-runs -i saved
    ends 1 '--mask contradicts' cst-runs --mask n saved
    cst-build --index --mask N x.fa -o folded
    ends 1 '--soft-mask contradicts' cst-runs --soft-mask folded
}

@test "--with-filename names the input of each row" {
    printf '>x\nAA\n' >=one
    printf '>x\nCCC\n' | partial-covers -H --join --top 2 --with-filename ./=one - | prints cut -f 8- -- 'C stdin' 'A ./=one'
    cst-runs -H --with-filename '=one' | prints cut -f 7 -- '\x3done'
    records 1 1100000 >long.fa
    cst-build --with-filename -t 2 --min-length 30 long.fa | cut -f 11 | prints uniq -- file long.fa
}
