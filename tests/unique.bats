#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

make_set() { printf '>x\nACGTNN\n>empty\n>y\nTACGA\n>gap\nNN\n' >set.fa; }

@test "cst-unique prints the minimal unique factors, of any kind of symbols" {
    prints cst-unique -H --min-length 3 -s abaababb -- 'string 4 7 3 bab'
    prints cst-unique -H --max-length 2 -s abaababb -- 'string 2 4 2 aa' 'string 6 8 2 bb'
    prints cst-unique -H --mask N -s abNab --
    prints cst-unique -H --both-strands -s ACGT --
    prints cst-unique -H --both-strands -s AAT -- 'string 0 2 2 AA'
    prints cst-unique -H -s ééñé -- 'string 0 2 2 éé' 'string 2 3 1 ñ'
    prints cst-unique --words --bed -s 'to be be to' -- \
        'string 0 2 to\x20be 0 .' 'string 1 3 be\x20be 0 .' 'string 2 4 be\x20to 0 .'
    printf '\1\0\1\0\0\1' | cst-unique -H -F u16 | prints cut -f 2- -- '0 2 2 1_1' '2 3 1 256'
}

@test "--length gives the mappable positions, their starts or the others" {
    text=xabcdeyabcdez
    prints cst-unique -H --length 3 --starts -s $text -- 'string 0 1 1 x' 'string 4 7 3 dey' 'string 10 11 1 d'
    prints cst-unique --length 3 --invert --bed -s $text -- 'string 3 4 c 0 .' 'string 9 10 c 0 .'
    prints cst-unique -H --length 3 --starts --invert -s $text -- 'string 1 4 3 abc' 'string 7 10 3 abc' 'string 11 13 2 ez'
    prints cst-unique -H --length 3 --mask N -s abNcde -- 'string 3 6 3 cde'
    prints cst-unique -H --length 14 -s $text --
    prints cst-unique -H --length 4000000000 --invert -s abc -- 'string 0 3 3 abc'
}

@test "--length sums up each record, region or file" {
    make_set
    prints cst-unique -q --join --mask N --length 3 --summary set.fa -- '#record start end stretches coverage fraction' \
        'x 0 6 1 3 0.7500' 'empty 0 0 0 0 0.0000' 'y 0 5 1 5 1.0000' 'gap 0 2 0 0 0.0000'
    prints cst-unique -H --length 1 --summary --region y:2-5 set.fa -- 'y 1 5 1 5 1 2 0.5000'
    printf '>z\nACGG\n' >more.fa
    prints cst-unique -qH --join --mask N --length 3 --by-file set.fa more.fa -- 'set.fa 0 13 2 8 0.8889' 'more.fa 0 4 1 3 0.7500'
}

@test "--by-length has a row for each length that a factor has, up to 1,000" {
    make_set
    prints cst-unique -qH --by-length --join --mask N --min-length 3 set.fa -- \
        'x 0 6 3 5 3 0.6000 8 0.8889 6 0.6667' 'x 0 6 4 3 3 1.0000 9 1.0000 0 0.0000' 'x 0 6 5 1 1 1.0000 5 0.5556 0 0.0000'
    prints cst-unique -H --by-length --max-length 1 --region y:2-5 --with-filename set.fa -- \
        'y 1 5 1 5 1 4 2 0.5000 2 0.5000 2 0.5000 set.fa'
    printf 'a%.0s' {1..3000} >unary
    cst-unique --by-length unary | prints tail -n 1 -- 'unary 0 3000 1000 2001 0 0.0000 0 0.0000 3000 1.0000'
    prints cst-unique -H --by-length --min-length 2999 --max-length 4000000000 unary -- \
        'unary 0 3000 2999 2 0 0.0000 0 0.0000 3000 1.0000' 'unary 0 3000 3000 1 1 1.0000 3000 1.0000 0 0.0000'
}

@test "--wig declares each record or region that is not empty" {
    make_set
    prints cst-unique -q --wig --join --mask N set.fa -- fixedStep_chrom=x_start=1_step=1 4 3 2 0 0 0 \
        fixedStep_chrom=y_start=1_step=1 2 4 3 2 0 fixedStep_chrom=gap_start=1_step=1 0 0
    prints cst-unique --wig --region y:2-3 --region y:5-5 set.fa -- \
        fixedStep_chrom=y_start=2_step=1 1 1 fixedStep_chrom=y_start=5_step=1 1
    printf a >'#my file'
    prints cst-unique --wig '#my file' -- 'fixedStep_chrom=\x23my\x20file_start=1_step=1' 1
    ends 0 'rename them' cst-unique --wig <(printf '>x\nAC\n>x\nGT\n')
}

@test "--wig keeps its place in records that end anywhere in a block of rows" {
    for length in 1023 1024 1025; do
        records 4 $length >set.fa
        cst-unique --wig --join set.fa | awk '/^f/ { name = $2; next } { lines[name]++ }
            END { for (name in lines) print name "\t" lines[name] }' | prints sort -- "chrom=r"{1..4}" $length"
    done
}

@test "the modes agree with each other and with cst-mask, from an index and on any threads" {
    records 3 100000 >set.fa
    cst-unique -H --genome --by-length --max-length 40 set.fa >lengths
    cst-unique --genome --wig set.fa >track.wig
    total() { "$@" -H --genome --summary set.fa | awk '{ sum += $5 } END { print sum }'; }
    for k in 11 40; do
        unique=$(total cst-unique --length $k --starts)
        sed -n ${k}p lengths | prints cut -f 6,8,10 -- \
            "$unique $(total cst-unique --length $k) $(total cst-mask --min-length $k)"
        awk -v k=$k '/^f/ { left = 100000; next } { count += $1 > 0 && $1 <= k && left >= k; left-- }
            END { print count }' track.wig | prints cat -- "$unique"
    done
    cst-build --index --mask N set.fa -o set.cst
    for mode in --wig --by-length --length=20 --min-length=14; do
        cst-unique -t 1 --join --both-strands $mode set.cst | cmp - <(cst-unique -t 3 --genome $mode set.fa)
    done
}

@test "cst-unique refuses the options that do not fit its mode" {
    while IFS=: read -r options message; do
        ends 2 ": $message; see" tool "cst-unique $options" -s ab
    done <<'END'
--starts:--starts needs --length
--invert:--invert needs --length
--summary:--summary needs --length
--by-file:--by-file needs --length
--length 3 --wig:--length does not go with --wig
--length 3 --by-length:--length does not go with --by-length
--length 3 --max-length 4:--max-length does not go with --length
--length 3 --summary --bed:--bed does not go with --summary
--length 3 --by-file --bed:--bed does not go with --by-file
--by-length --bed:--bed does not go with --by-length
--by-length --min-length 1001:--min-length is above --max-length, which is 1,000 for --by-length
--wig --by-length:--wig and --by-length are two modes; choose one
--wig --min-length 2:--min-length does not go with --wig
--wig -H:--no-header does not go with --wig
--wig -w 5:--width does not go with --wig
--wig --with-filename:--with-filename does not go with --wig
END
}
