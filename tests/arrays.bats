#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

# bases FROM LENGTH: a part of E. coli. copies COUNT STRING: the string so many times.
bases() { records 1 9000 | sed 1d | cut -c "$1-$(($1 + $2 - 1))" | tr -d '\n'; }
copies() { for _ in $(seq "$1"); do printf %s "$2"; done; }

@test "cst-arrays prints an array with its period and unit, as a table, as BED and in sum" {
    printf '>x\n%s\n>y\n' "GGGG$(copies 100 CCCTAA)NNNNGG" >x.fa
    prints cst-arrays x.fa -- '#record start end period monomer copies matched unit' 'x 4 604 6 6 100.00 1.0000 CCCTAA'
    prints cst-arrays --bed x.fa -- 'x 4 604 6 1000 .'
    prints cst-arrays --summary x.fa -- '#record start end arrays coverage fraction' 'x 0 610 1 600 0.9901' 'y 0 0 0 0 0.0000'
    prints cst-arrays -H -w 2 --min-length 0 --region x:7-46 x.fa -- 'x 6 46 6 46 6 6 6.67 1.0000 CT\...'
    prints cst-arrays -H --min-length 601 x.fa --
    prints cst-arrays -H --min-period 7 x.fa --
    prints cst-arrays -H --max-period 5 x.fa --
    cst-build -q --index x.fa | cst-arrays | cmp - <(cst-arrays x.fa)
}

@test "cst-arrays names the monomer of a higher-order repeat, and finds it under --max-period" {
    monomer=$(bases 1 100)
    unit=$(for at in 10 20 30 40 50 60 70 80 90; do printf %s "${monomer:0:at}" "$(tr ACGT CGTA <<<"${monomer:at:1}")" "${monomer:at+1}"; done)
    copies 10 "$unit" >array
    cst-arrays -H -k 70 array | prints cut -f 2-5 -- '0 9000 900 100'
    cst-arrays --bed -k 70 array | prints cut -f 4 -- 100/900
    cst-arrays -H -k 70 --max-period 150 array | prints cut -f 4,5 -- '100 100'
    copies 10 "$(bases 1 900)$(copies 30 CA)" | cst-arrays -H | prints cut -f 4,5 -- '960 960'
}

@test "an array goes on across N, which needs no mask, and ends where another begins" {
    half=$(copies 40 "$(bases 1 400)")
    printf '>x\n%s\n' "$half$(copies 2000 n)$half" >gap.fa
    is_silent cst-arrays gap.fa
    prints cst-arrays -H --keep-case --summary gap.fa -- 'x 0 34000 1 32000 1.0000'
    printf %s "$(copies 9 "$(bases 1 900)")$(copies 9 "$(bases 3001 900)")" | cst-arrays -H >rows
    prints cut -f 4,6 rows -- '900 9.00' '900 9.00'
}

@test "the labels of an array hold throughout it" {
    alpha=$(copies 60 "$(bases 1 171)")
    printf %s "$alpha$(copies 30 "$(bases 1001 68)")$alpha" | cst-arrays -H | prints cut -f 2-5 -- '0 22560 171 171'
    printf %s "$(copies 200 TGGAA)$(copies 200 TAAAA)" | cst-arrays -H | prints cut -f 4,5 -- '5 5' '5 5'
    unit=$(for at in $(seq 1 60 2400); do bases "$at" 60; copies $((12 + at % 17)) AT; done)
    copies 3 "$unit" | cst-arrays -H | prints cut -f 4,5 -- "${#unit} ${#unit}"
    cst-arrays -H "$P_FALCIPARUM" --region MAL4 --region MAL6 | awk '$7 < 3 || $8 < 1.8 || $6 > 9000' |
        prints cut -f 1,6,7 -- 'MAL4 15157 15157' 'MAL4 11898 11898'
}

@test "--min-matched leaves out rows, and --window shows how the period changes" {
    printf '>x\n%s\n' "$(copies 50 "$(bases 1 20)")$(copies 10 "$(bases 101 50)")N$(copies 10 "$(bases 101 50)")" >x.fa
    cst-arrays -H --min-matched 0.999 x.fa | prints cut -f 4,7 -- '20 1.0000' '50 0.9990'
    cst-arrays -H --min-matched 1 x.fa | prints cut -f 4 -- 20
    cst-arrays -H --min-matched 1 --by-family x.fa | prints cut -f 5 -- 20
    cst-arrays -H --window 600 --step 500 x.fa | prints cut -f 4,6 -- '0 20' '500 20' '1000 50' '1500 50'
}

@test "families reach across records, files, rotations and strands" {
    printf '>x\n%s\n>y\n%s\n' "$(copies 100 CCCTAA)NNNN$(copies 400 GGAAT)" "$(copies 150 GGTTAG)" >one.fa
    printf '>none\n%s\n' "$(bases 1 1500)" >two.fa
    prints cst-arrays --families one.fa two.fa -- '#record start end period monomer copies matched family strand identity unit' \
        'x 0 600 6 6 100.00 1.0000 2 - 1.0000 CCCTAA' 'x 604 2604 5 5 400.00 1.0000 1 + 1.0000 GGAAT' \
        'y 0 900 6 6 150.00 1.0000 2 + 1.0000 GGTTAG'
    prints cst-arrays --families --bed one.fa -- 'x 0 600 2 1000 -' 'x 604 2604 1 1000 +' 'y 0 900 2 1000 +'
    prints cst-arrays --by-family -w 5 --with-filename two.fa one.fa -- \
        '#record start end family monomer arrays coverage fraction identity consensus file' \
        'x 604 2604 1 5 1 2000 0.4000 1.0000 GGAAT one.fa' 'y 0 900 2 6 2 1500 0.3000 1.0000 GGTTA\... one.fa'
    prints cst-arrays -H --by-family --region y:7-606 one.fa -- 'y 6 606 6 606 1 6 1 600 1.0000 1.0000 GGTTAG'
    prints cst-arrays --by-family --fasta one.fa -- '>family1#Satellite' "$(copies 40 GGAAT)" '>family2#Satellite' "$(copies 34 GGTTAG)"
    prints cst-arrays --by-family --fasta two.fa --
    cst-build -q --index one.fa | cst-arrays --families | cmp - <(cst-arrays --families one.fa)
    tr T U <one.fa | cst-arrays -H --by-family | prints cut -f 6,10 -- '1 GGAAU' '2 GGUUAG'
}

@test "other text has families too, on one strand" {
    printf '%s\n' "$(copies 200 'één twee drie ')" "vier $(copies 300 'twee drie één ')" >refrains
    cst-arrays -H -F lines --words --by-family refrains | prints cut -f 4-7,10 -- '1 3 2 1500 twee_drie_één'
    printf '>p\n%s\n' "$(copies 600 A)$(copies 99 LEFPQIEK)$(copies 700 T)" | cst-arrays -H --families |
        prints cut -f 8,9 -- '3 +' '1 +' '2 +'
    ends 1 'neither FASTA, FASTQ nor nucleotides' cst-arrays --by-family --fasta refrains
}

@test "cst-arrays takes proteins, prose and tokens" {
    copies 80 MNNKLEFW | cst-arrays -H | prints cut -f 2-4,7 -- '0 640 8 1.0000'
    copies 200 'één twee drie ' >refrain
    cst-arrays -H refrain | prints cut -f 4,8 -- '14 één_twee_drie_'
    cst-arrays -H -F tokens refrain | prints cut -f 3,4,8 -- '600 3 één_twee_drie'
}

@test "cst-arrays refuses options that do not fit" {
    for more in '--summary --bed' '--join' '-n 1' '-k 0' '--max-period 0' '--min-period 200k' --both-strands \
        '--min-matched 1.1' '--step 9' --fasta '--families --fasta' '--families --by-family' '--families --summary' \
        '--families --window 9' '--by-family --shard 1/2' '--by-family --bed' '--by-family --fasta -w 9' '--by-family --fasta --words'; do
        ends 2 '' tool "cst-arrays $more" -s a
    done
}

# bats test_tags=threads
@test "cst-arrays gives the same on any number of threads" {
    printf '>x\n%s\n' "$(records 1 700000 | sed 1d)$(copies 3000 "$(bases 1 171)")" >long.fa
    cst-arrays -t 1 --min-length 30 long.fa >alone
    cst-arrays -t 5 --min-length 30 long.fa | cmp - alone
    tail -n 1 alone | prints cut -f 3,4 -- '1213000 171'
    records 9000 100 | cat - long.fa >reads.fa
    cst-arrays -t 5 --min-length 20 --families -q reads.fa | cmp - <(cst-arrays -t 1 --min-length 20 --families -q reads.fa)
}

@test "cst-plot draws arrays with their periods and monomers, and their summary" {
    printf '%s\t%s\t%s\t%s\t%s\n' '#record' start end period monomer x 100 9000 2057 171 x 20000 50000 5 5 >table
    cst-plot table >plot.svg
    strings_of plot.svg | prints grep -x '171/2057\|5\|monomer' -- monomer 5 171/2057
    head -n 1 table | cst-plot | xmllint --nonet --noout -
    copies 100 CCCTAA | cst-arrays --summary | cst-plot >plot.svg
    strings_of plot.svg | prints grep '^[a-z]\|%' -- fraction_in_arrays stdin 100.00%
}
