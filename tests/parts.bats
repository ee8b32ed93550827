#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

@test "masked symbols match nothing and do not count" {
    prints partial-covers -H -a 100% --mask nx -s abnnnnxab -- 'string 0 2 2 2 4 1.0000 ab'
    prints cst-build -H --summary --mask 'é\n' -s $'aaé\naa' -- 'string 0 6 1 2 1 2 4'
    prints partial-covers -H --best -F tokens --mask 'the a' -s 'the cat the cat a' -- \
        'string 1 2 1 2 2 1.0000 cat'
    cst-query -H --mask n -e an -e aba -s banaba | prints cut -f 5,8 -- '0 0' '1 5'
}

@test "windows keep the record's positions, and the first to reach its end is the last" {
    windows() { cst-build -H --summary "$@" -s 0123456789 | cut -f 2-5; }
    prints windows --window 4 -- '0 4 0 4' '4 8 4 8' '8 10 8 10'
    prints windows --window 6 --step 2 -- '0 6 0 6' '2 8 2 8' '4 10 4 10'
    prints windows --window 2 --step 5 -- '0 2 0 2' '5 7 5 7'
    prints windows --window 0.01k -- '0 10 0 10'
    prints partial-covers -H -a 100% --window 4 -s aaaaabab -- 'string 0 1 0 4 1 4 4 1.0000 a' \
        'string 4 6 4 8 2 2 4 1.0000 ab'
}

@test "--join counts over all records, and no occurrence spans two" {
    printf '>x\nCCA\n>e\n>y\nBABAB\n>z\nAB\n' >set.fa
    prints partial-covers -H --join --best --min-length 2 set.fa -- 'y 1 3 2 3 6 0.6000 AB'
    prints cst-query -H --join -e AB -e CAB set.fa -- 'y 1 3 2 3 0 6 . 1 AB' 'x 0 3 3 0 0 0 . 2 CAB'
    cst-query -H --join --locate AB set.fa | prints cut -f 1-3 -- 'y 1 3' 'y 3 5' 'z 0 2'
    printf 'é語\nxé語\n' | prints partial-covers -H --join --best -F lines -- 'stdin:1 0 2 2 2 4 0.8000 é語'
    printf %b "$(printf '\\0%03o' {0..255})" >bytes
    partial-covers -H --join --best -F raw bytes bytes | prints cut -f 4-7 -- '256 2 512 1.0000'
}

@test "shards count through all inputs" {
    printf 'a\nb\nc\n' >x
    seeds -H --count -F lines --shard 2/2 x x | prints cut -f 1 -- x:2 x:1 x:3
    printf 'abc\nde\n' | seeds -H --count -F lines --window 1 --shard 2/3 | prints cut -f 1,4 -- 'stdin:1 1' \
        'stdin:2 1'
}

@test "the Snakemake workflow gives the table of a single run" {
    { records 11 25000 && echo '>empty' && printf '>a\nACACACACACAC\n'; } | gzip >'my genome.fa.gz'
    workflow() {
        HOME=$PWD snakemake -q -s "$ROOT/man/examples/Snakefile" --cores 2 --config \
            'genome=my genome.fa.gz' shards=3 "$@"
    }
    workflow
    partial-covers --mask N --window 10k --min-window 5k --best --min-length 6 -n 1 'my genome.fa.gz' | cmp - repeats.tsv
    workflow table=totals.tsv 'command=cst-build --summary'
    cst-build --summary 'my genome.fa.gz' | cmp - totals.tsv
    printf 'caf\xe9\xe9\nabab\naa\nbcbc\n' >./0123
    workflow genome=0123 table=2024_01 'command=cst-runs -iFlines --enc latin1'
    cst-runs -i -F lines --encoding latin1 0123 | cmp - 2024_01
}

@test "the Snakemake workflow gives the rows and the files of one --join, and resumes" {
    mkdir 'my files'
    zcat "$E_COLI" | sed -n '2,2000p' >lines
    for k in 1 2 3 4 5; do
        sed -n "$((k * 250)),+399p; 1,3p" lines >"my files/$k.txt"
    done
    : >'my files/3a.txt'
    gzip 'my files/5.txt'
    printf '%s\r\n' 'my files'/* >list
    workflow() {
        HOME=$PWD snakemake -q -s "$ROOT/man/examples/Snakefile" --cores 1 --config files=list mem_mb=101 "$@"
    }
    mask='cst-mask -F lines --min-length 40'
    workflow "command=$mask --min-files 50%"
    tool "$mask" --join --min-files 50% --files-from list | cmp - repeats.tsv
    [ "$(wc -l <repeats.tsv)" -gt 15 ]

    # The last of three shards is killed once, and only that one runs again.
    cat >flaky <<'END'
#!/bin/sh
echo "$*" | grep -o '[0-9]-of-3.own' >>calls
[ "$(wc -l <calls)" -ne 3 ] || kill -KILL $$
exec "$@"
END
    chmod +x flaky
    cut="$mask --keep-first --rewrite cut"
    if workflow folder=clean "command=./flaky $cut"; then false; fi
    workflow folder=clean "command=./flaky $cut"
    [ "$(wc -l <calls)" -eq 4 ]
    [ "$(tail -n 2 calls | uniq | wc -l)" -eq 1 ]
    tool "$cut" --join --output-dir wanted --files-from list
    diff -r wanted clean
    [ "$(grep -c '^$' 'clean/my files/2.txt')" -gt 100 ]
}

@test "GNU parallel gives the rows of a single run" {
    records 11 25000 >genome.fa
    HOME=$PWD parallel partial-covers -H --window 10k --best --shard {}/4 genome.fa ::: 1 2 3 4 | sort >got
    partial-covers -H --window 10k --best genome.fa | sort | cmp - got
    [ "$(wc -l <got)" -ge 33 ]
}

@test "the tools chain with each other, bedtools and gnuplot" {
    { records 2 30000 && printf '>array\nGG%sTT\n' "$(printf 'ACGTT%.0s' {1..12})"; } | gzip >genome.fa.gz
    cst-build --index genome.fa.gz -o genome.cst
    partial-covers --best --min-length 20 genome.cst | ovocc --patterns-at - genome.cst >pairs
    grep -P -m 1 '^array\t' pairs | prints cut -f 2-5 -- '2 27 7 5'
    cst-build --index genome.fa.gz | seeds --alpha 90% -n 1 | tail -n 1 | prints cut -f 1,4 -- 'array 5'
    partial-covers --mask N --window 10k --best --min-length 6 -n 1 genome.fa.gz | cst-plot -o repeats.svg
    grep -q '>array<' repeats.svg
    cst-runs --min-length 50 genome.fa.gz | prints bedtools merge -i - -- 'array 2 62'
}
