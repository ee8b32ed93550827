#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

# What is in a sequence: ranked and maximal repeats, motifs, and BED of them.

@test "--top shares out a text of any symbols" {
    prints partial-covers -H --top 3 --min-length 2 -s acacacgtttgtttca -- 'string 6 10 4 2 8 0.5000 gttt' \
        'string 0 2 2 3 6 0.3750 ac'
    partial-covers -H --top 9 -F tokens -s 'to be or not to be or é so é' | prints cut -f 6,8 -- '6 to_be_or' '2 é'
}

@test "--top on a long text tells a terminal what to add" {
    on_terminal() { script -qec "partial-covers $* >/dev/null" /dev/null </dev/null | grep -c 'add --min-length' || :; }
    records 1 1000000 >long.fa
    prints on_terminal --top 1 long.fa long.fa -- 1
    prints on_terminal --top 1 --min-length 20 long.fa -- 0
    prints on_terminal --top 1 -q long.fa -- 0
    prints on_terminal --top 1 -s abab -- 0
    is_silent partial-covers --top 1 long.fa
}

@test "one bucket may hold a twenty-fifth of a text, under a --min-length within its prefix" {
    awk 'BEGIN {
        for (line = 0; line < 16000; line++) {
            printf "zzzzzzzzzzzzz"
            for (k = 0; k < 12; k++)
                printf "%c", 65 + (state = (state * 75 + 74) % 65537) % 57
        }
    }' >z.txt
    cst-build -t 2 --min-length 8 z.txt >bounded.tsv
    cst-build -t 2 z.txt | awk -F '\t' 'NR == 1 || $4 >= 8' | cmp - bounded.tsv
}

@test "--both-strands counts a base once on each strand" {
    prints partial-covers -H --best --both-strands --min-length 2 -s ATATAT -- 'string 0 2 2 6 12 2.0000 AT' \
        'string 0 4 4 4 12 2.0000 ATAT' 'string 0 6 6 2 12 2.0000 ATATAT'
    prints partial-covers -H --top 2 --both-strands --min-length 3 -s 'AACGé-éCGUU' -- 'string 0 11 11 2 22 2.0000 AACGé-éCGUU'
    is_silent partial-covers --both-strands --spread -a 4 -s AT
}

@test "the ranked repeats of real reads and of a real genome" {
    partial-covers -H --join --mask N --top 3 --min-length 18 "$NANOPORE" | sed -n 1p |
        prints cut -f 4,5,8 -- '25 1657 TTACGTATTGCTGGTGCTGCTTGTC'
    partial-covers -H --top 3 --min-length 20 "$E_COLI" | prints cut -f 4,6 -- '1954 7816' '2267 6801' '2451 4902'
}

@test "--maximal keeps the repeats that cannot grow, over a collection too" {
    cst-build -H --maximal -F tokens -s 'x to be y to be z be' | prints cut -f 6,10 -- '3 be' '2 to_be'
    printf '>x\nGAC\n>y\nTACC\n' >set.fa
    prints cst-build -H --join --maximal --min-length 2 set.fa -- 'x 1 3 2 0 2 2 4 branch AC'
    prints cst-build -H --join --summary set.fa -- 'x 0 3 4 2 1 1 4'
}

@test "--canonical gives one motif for all rotations, and for both strands" {
    motifs() { cst-runs -H --canonical --min-period 2 "$@" | cut -f 6,7; }
    prints motifs -s CAGCAG.GCAGCA,CTGCTG -- 'AGC CAG' 'AGC GCA' 'CTG CTG'
    prints motifs --both-strands -w 2 -s CUGCUG -- 'AG\... CU\...'
    prints motifs --both-strands -s 'éTéT' -- 'Aé éT'
    prints motifs -F tokens -s 'b ab a b ab a' -- 'a_b_ab b_ab_a'
    unit=C$(generate unary 1000)
    prints motifs -w 1 -s "$unit$unit" -- '. C\...'
}

@test "--bed sorts each record's rows, and gives them a name, a score and a strand" {
    printf '>y\nACACAGTGTNNN\n>x\nTGT\n' >set.fa
    prints cst-query --bed --locate --both-strands -e CAG -e ACA -e GGG set.fa -- 'y 0 3 ACA 0 +' 'y 2 5 ACA 0 +' \
        'y 3 6 CAG 0 +' 'y 6 9 ACA 0 -' 'x 0 3 ACA 0 -'
    prints cst-query --bed --join --locate --names -e GT -e TGT set.fa -- 'y 5 7 1 0 .' 'y 6 9 2 0 .' 'y 7 9 1 0 .' \
        'x 0 3 2 0 .' 'x 1 3 1 0 .'
    prints cst-query --bed --mask N --region y:7 --region y:1-6 -e GT -e CA -e A -e GGG set.fa -- 'y 0 6 CA 666 .' \
        'y 0 6 A 500 .' 'y 6 12 GT 666 .'
    prints partial-covers --bed --best -n 1 --both-strands -s AT -- 'string 0 2 AT 1000 .'
    prints cst-runs --bed --squares -s 'a a ' -- 'string 0 4 a\x20a\x20 0 .'
}

@test "a BED name is shortened between symbols" {
    name() { partial-covers --bed --covers -w 0 "$@" | tail -n 1 | cut -f 4; }
    repeated() { printf "$1%.0s" $(seq "$2"); }
    [ "$(name -s "$(repeated a 255)")" = "$(repeated a 255)" ]
    [ "$(name -s "$(repeated a 256)")" = "$(repeated a 251)\..." ]
    [ "$(name -s "$(repeated é 128)")" = "$(repeated é 125)\..." ]
    [ "$(name -s "$(repeated 'a ' 60)")" = "$(repeated 'a\\x20' 50)a\..." ]
    [ "$(name -F tokens -s "$(repeated 'abcde ' 40)")" = "$(repeated 'abcde\\x20' 27)abcde\..." ]
}

# bats test_tags=threads
@test "BED from overlapping windows is sorted, on any number of threads" {
    records 3 200000 >set.fa
    cst-query --bed --locate --both-strands --window 3k --step 1k -e GATC -e GAT -t 4 set.fa >got
    cst-query -H --locate --both-strands --window 3k --step 1k -e GATC -e GAT -t 1 set.fa |
        awk -v OFS='\t' '{ print $1, $2, $3, $8, 0, $6 }' | sort -s -k 1,1 -k 2,2n -k 3,3n | cmp - got
}

@test "the BED rows before an error are written" {
    printf '>x\nAA\n>y\nA>\n' | { cst-query --bed --locate A || true; } | prints cut -f 1,2 -- 'x 0' 'x 1'
}
