#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

# bats test_tags=plain-build
@test "short of memory, every tool says how much the record needs" {
    generate fibonacci 20000000 >text
    for call in "${ANALYSERS[@]}" 'cst-build --index' 'partial-covers --'{covers,join,top=2}; do
        # A scan needs little more than the text.
        for kilobytes in 20000 $([[ $call == *ABA ]] || echo 90000); do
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
    zcat "$P_FALCIPARUM" | grep -v '>' | tr -d '\n' >text
    run bash -c 'ulimit -v 40000; partial-covers -q -t 1 text'
    [[ $output =~ 'has 23264425 symbols and needs about '([0-9]+)' MB' ]]
    env time -f %M -o peak partial-covers -q -t 1 text >table
    [ "$(cat peak)" -le "${BASH_REMATCH[1]}000" ]
    [ "$(cat peak)" -ge $((BASH_REMATCH[1] * 500)) ]
}

# bats test_tags=plain-build
@test "with -n, memory does not follow the rows that tie" {
    env time -f %M -o peak partial-covers -t 2 -a 50% -n 2 -w 1 "$E_COLI" | cut -f 2,3 >first
    [ "$(cat peak)" -lt 30000 ]
    partial-covers -t 2 -a 50% -w 1 "$E_COLI" | cut -f 2,3 | sed -n 1,3p | cmp - first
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
    ends 1 "$over 2,000,000,000 symbols for this analysis" endless header bases 'partial-covers --both-strands'
    ends 1 "$over 4,000,000,000 symbols for nucleotides" endless header bases 'cst-query A'
    ends 1 "the collection up to $over 4,000,000,000" endless record record 'partial-covers -q --join'
}

# bats test_tags=plain-build
@test "more threads need little more address space" {
    for threads in 1 8; do
        bash -c "ulimit -v 200000; cst-build -q --summary -t $threads $P_FALCIPARUM" >$threads
    done
    cmp 1 8
}

# threads_under SETUP: those of a tool that waits for input, after SETUP has mocked the control groups.
threads_under() {
    unshare -rm sh -c "mount -t tmpfs none /sys/fs/cgroup && (cd /sys/fs/cgroup && $1) && exec cst-runs slow" \
        >/dev/null 3>&- &
    exec 7>slow
    sleep 0.5
    find /proc/$!/task -mindepth 1 -maxdepth 1 | wc -l
    exec 7>&-
    wait $!
}

# bats test_tags=plain-build
@test "the default number of threads respects a CPU quota" {
    unshare -rm true || skip "this needs namespaces"
    grep -q '^0::' /proc/self/cgroup || skip "this needs control groups of version 2"
    [ "$(nproc)" -gt 1 ] || skip "this needs two processors"
    mkfifo slow
    [ "$(threads_under 'echo 50000 100000 >cpu.max')" -eq 1 ]
    [ "$(threads_under 'echo max 100000 >cpu.max')" -gt 1 ]
    if grep -qE '[:,]cpu[:,]' /proc/self/cgroup; then
        [ "$(threads_under 'mkdir cpu; echo 9 | tee cpu/cpu.cfs_quota_us >cpu/cpu.cfs_period_us')" -eq 1 ]
    fi
}
