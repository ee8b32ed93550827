#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

@test "every tool has --help and --version" {
    for program in "$BUILD"/bin/*; do
        "$program" --help >usage
        [[ $(grep -x '[A-Za-z]*:' usage | tr -d '\n') =~ ^(Modes:)?(Patterns:)?(Selection:)?(Input:)?Output:Other:Examples:$ ]]
        [ "$(wc -l <usage)" -le 48 ]
        [ "$(wc -L <usage)" -le 80 ]
        [[ $("$program" -V) == "${program##*/} (cst-tools) "[0-9]* ]]
        ends 2 "unknown*--nonsense*--help" "$program" --nonsense
        ends 1 'standard output: No space' bash -c "'$program' --help >/dev/full"
    done
}

@test "bad values are bad usage" {
    for alpha in 0 0% -3 100.01% 0.5 1.0 5x '' % 1e3; do
        ends 2 --alpha partial-covers "--alpha=$alpha" -s ab
    done
    for option in --min-length=x --max-length=0 --width=-1 --threads=0 --window=1.0005k --shard=0/2 \
        --shard=3/2 --shard=1 --format=bam --encoding=nonsense --encoding=L1//IGNORE --mask= '--mask=\q'; do
        ends 2 "${option%=*}" partial-covers "$option" -s ab
    done
    ends 2 '--threads needs a value' seeds -t
    ends 2 '--count takes no value' seeds --count=1
    ends 2 --min-exponent cst-runs --min-exponent 2,5 -s ab
}

@test "options that do not go together are bad usage" {
    for call in 'partial-covers --best --all' 'partial-covers --covers --mask N' \
        'partial-covers --covers --join' 'partial-covers --join --window 5' 'cst-query --join --shard 1/2 A' \
        'partial-covers --step 5' 'partial-covers --min-length 5 --max-length 4' 'seeds --mask N' \
        'seeds -a 5 --shortest' 'seeds --count --draw' 'cst-build --window 5' 'cst-build --summary --dot' \
        'cst-build --index --leaves' 'cst-build -i --keep-case' 'cst-build file' 'ovocc' \
        'cst-build -F raw --encoding L1' 'cst-runs --min-period 3 --max-period 2'; do
        ends 2 --help tool "$call" -s ab
    done
}

@test "a missing file and a directory are named" {
    ends 1 'absent: cannot open: No such file' seeds absent
    ends 1 '.: this is a directory' seeds .
}

@test "-o replaces a file whole and keeps its mode, or leaves it as it was" {
    mkdir out
    echo before >out/table
    chmod 640 out/table
    { records 3000 100 && printf 'AC>GT\n'; } >bad.fa
    ends 1 bad.fa:6001 cst-build -o out/table bad.fa
    [ "$(cat out/table)" = before ]
    ends 1 'cannot write: File too large' bash -c "ulimit -f 1; cst-build -o out/table '$E_COLI'"
    [ "$(cat out/table)" = before ]
    cst-build -o out/table -s "$TEXT"
    cst-build -s "$TEXT" | cmp - out/table
    [ "$(stat -c %a out/table)" = 640 ]
    [ "$(ls -A out)" = table ]
}

@test "-o follows links, writes pipes in place and refuses an input" {
    mkdir sub
    ln -s real sub/link
    cst-runs -H -s aa -o sub/link
    [ -L sub/link ]
    prints cat sub/real -- 'string 0 2 1 2.00 a'
    mkfifo pipe
    cst-runs -H -s aa -o pipe &
    cmp pipe sub/real
    wait $!
    [ -p pipe ]
    cst-runs -H -s bb -o /dev/stdout >>sub/real
    [ "$(wc -l <sub/real)" -eq 2 ]

    ends 1 'also an input' cst-runs -o sub/link sub/real
    ends 1 'also an input' bash -c 'cst-runs -o sub/real <sub/real'
    ends 1 'also an input' ovocc -f sub/real -o sub/real -s aa
    ends 1 'absent/table: cannot create' cst-runs -s aa -o absent/table
    [ "$(wc -l <sub/real)" -eq 2 ]
}

@test "a signal leaves the old file, and no temporary one unless it is SIGKILL" {
    mkdir out
    mkfifo slow
    echo before >out/index
    for signal in INT TERM HUP KILL; do
        env --default-signal cst-build --index -o out/index slow 3>&- &
        # The tool opens its input after its output.
        exec 7>slow
        [ "$(find out -type f | wc -l)" -eq 2 ]
        kill -s $signal $!
        status=0
        wait $! || status=$?
        exec 7>&-
        [ "$status" -eq $((128 + $(kill -l $signal))) ]
        [ "$(cat out/index)" = before ]
        [ $signal = KILL ] || [ "$(ls -A out)" = index ]
    done
}

@test "a closed pipe ends a tool quietly, and a full disk loudly" {
    generate fibonacci 200000 >text
    run bash -c 'trap "" PIPE; cst-build text | head -n 1 >/dev/null; echo "${PIPESTATUS[0]}"'
    [ "$output" = 141 ]
    ends 1 'cannot write: No space' bash -c 'cst-build text >/dev/full'
}

@test "progress shows on a terminal, unless --quiet" {
    script -qec '(sleep 2.5; echo ab) | seeds' /dev/null </dev/null >shown &
    script -qec '(sleep 2.5; echo ab) | seeds -q' /dev/null </dev/null >hidden
    wait $!
    grep -q 'seeds: 1 s' shown
    [ "$(grep -c 'seeds:' hidden)" -eq 0 ]
}

@test "progress shows the share done of a long record" {
    records 1 1100000 >long.fa
    script -qec 'cst-build long.fa | { sleep 2.5; cat >/dev/null; }' /dev/null </dev/null >shown
    grep -E 'cst-build: [0-9]+ s, [0-9.]+ M symbols done, [0-9]+% of r1' shown
}

# bats test_tags=threads
@test "the output is the same for any number of threads" {
    { records 1500 150 && records 1 1100000 | sed s/r1/long/ && records 4 40000 | sed s/r/s/; } >mixed.fa
    for call in 'partial-covers --best' 'cst-build --summary --window 3k' 'cst-build --index' \
        'ovocc -e TATAT -e AAA' 'cst-build --min-length 11' 'cst-runs --min-length 9'; do
        tool "$call" -t 1 mixed.fa >alone
        tool "$call" -t 5 mixed.fa | cmp - alone
    done
}

# bats test_tags=threads
@test "the rows before an error are all written, in order" {
    records 3000 100 >good.fa
    cst-build good.fa >wanted
    printf '>bad\nAC>GT\n' | cat good.fa - >bad.fa
    status=0
    cst-build -t 4 bad.fa >got || status=$?
    [ "$status" -eq 1 ]
    cmp got wanted
}

# bats test_tags=plain-build
@test "short of memory, every tool says how much the record needs" {
    generate fibonacci 20000000 >text
    for call in "${ANALYSERS[@]}" 'cst-build --index' 'partial-covers --covers' 'partial-covers --join'; do
        for kilobytes in 30000 90000; do
            ends 1 'out of memory: * has 20000000 symbols and needs *[0-9] MB' \
                bash -c "ulimit -v $kilobytes; $call -t 2 text"
        done
    done
}

# bats test_tags=plain-build
@test "memory follows the record, not the file" {
    records 1 150 | sed 1d >one-read
    awk '{ for (i = 1; i <= 300000; i++) print "@r" i "\n" $0 "\n+\n" $0 }' one-read >reads.fq
    env time -f %M -o peak cst-runs -t 2 reads.fq | wc -l >count
    [ "$(cat count)" -gt 300000 ]
    [ "$(cat peak)" -lt 30000 ]
}

# bats test_tags=plain-build
@test "the memory that a genome is said to need is enough" {
    zcat /usr/share/doc/smalt/test/data/genome_1.fa.gz | grep -v '>' | tr -d '\n' >text
    run bash -c 'ulimit -v 40000; partial-covers -q -t 1 text'
    [[ $output =~ 'has 23264425 symbols and needs about '([0-9]+)' MB' ]]
    env time -f %M -o peak partial-covers -q -t 1 text >table
    [ "$(cat peak)" -le "${BASH_REMATCH[1]}000" ]
    [ "$(cat peak)" -ge $((BASH_REMATCH[1] * 500)) ]
}

# endless FIRST REST COMMAND: its input is FIRST and then REST for ever.
endless() {
    bash -c "ulimit -v 400000; (cat $1.zst; while cat $2.zst; do :; done) 2>/dev/null | $3"
}

# bats test_tags=plain-build
@test "endless input is refused when it passes its limit" {
    echo '>endless' | zstd -q >header.zst
    generate unary 50000000 | zstd -q >bases.zst
    generate unary 50000000 | tr a e | zstd -q >protein.zst
    cat header.zst bases.zst <(echo | zstd -q) >record.zst
    over="record 'endless' is over the limit of"
    ends 1 "$over 4,000,000,000 symbols for nucleotides" endless header bases cst-runs
    ends 1 "$over 2,000,000,000 symbols for text that is not" endless header protein cst-runs
    ends 1 "$over 2,000,000,000 symbols for this analysis" endless header bases seeds
    ends 1 "the collection up to $over 4,000,000,000" endless record record 'partial-covers -q --join'
}
