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
    run bash -c 'ulimit -v 30000; partial-covers -q -t 1 text'
    [[ $output =~ 'has 23264425 symbols and needs about '([0-9]+)' MB' ]]
    env time -f %M -o peak partial-covers -q -t 1 text >table
    [ "$(cat peak)" -le "${BASH_REMATCH[1]}000" ]
    [ "$(cat peak)" -ge $((BASH_REMATCH[1] * 500)) ]
}

# bats test_tags=plain-build
@test "both strands of a genome take under 2.5 bytes a base" {
    env time -f %M -o peak partial-covers -q -t 2 --mask N --both-strands --best --min-length 20 \
        "${P_FALCIPARUM%/*}/hs37chrXtrunc.fa.gz" >table
    [ "$(cat peak)" -lt $((69999930 * 5 / 2 / 1024)) ]
}

# bats test_tags=plain-build
@test "both strands out of memory leave the output file as it was" {
    echo old >table
    ends 1 'out of memory: the collection from record' bash -c \
        "ulimit -v 40000; partial-covers -q -t 1 --join --both-strands --top 3 -o table '$P_FALCIPARUM'"
    [ "$(cat table)" = old ]
}

# bats test_tags=plain-build
@test "with -n, memory does not follow the rows that tie" {
    env time -f %M -o peak partial-covers -t 2 -a 50% -n 2 -w 1 "$E_COLI" | cut -f 2,3 >first
    [ "$(cat peak)" -lt 30000 ]
    partial-covers -t 2 -a 50% -w 1 "$E_COLI" | cut -f 2,3 | sed -n 1,3p | cmp - first
}

# bats test_tags=plain-build
@test "more threads need little more address space" {
    for threads in 1 8; do
        bash -c "ulimit -v 200000; cst-build -q --summary -t $threads $P_FALCIPARUM" >$threads
    done
    cmp 1 8
}

# threads_of COMMAND...: those of the tool that it starts, while that waits for more input. The
# text is more than a pipe holds, so the tool is at work when all of it is written.
threads_of() {
    [ -p slow ] || mkfifo slow
    "$@" cst-runs slow >/dev/null 3>&- &
    exec 7>slow
    generate unary 2000000 >&7
    find /proc/$!/task -mindepth 1 -maxdepth 1 | wc -l
    exec 7>&-
    wait $!
}

# with_mock_proc COMMAND...: ./self stands for /proc/self.
with_mock_proc() {
    exec unshare -rm sh -c 'mount -t tmpfs none /proc && cp -r self /proc && exec "$@"' - "$@"
}

# bats test_tags=plain-build
@test "the default number of threads respects a CPU quota, wherever it is mounted" {
    unshare -rm true || skip "this needs namespaces"
    [ "$(nproc)" -gt 1 ] || skip "this needs two processors"
    mkdir -p self 'version 2/job/step' version-1/step other
    echo '0::/job/step' >self/cgroup
    printf '%s\n' "1 0 0:1 / $PWD/version\\0402 rw shared:4 - cgroup2 none rw" \
        "2 0 0:2 /job $PWD/version-1 rw - cgroup none rw,cpuacct,cpu" \
        "3 0 0:3 /jo $PWD/other rw - cgroup2 none rw" >self/mountinfo
    echo 50000 100000 >other/cpu.max
    echo max 100000 >'version 2/job/step/cpu.max'
    [ "$(threads_of with_mock_proc)" -gt 1 ]
    echo 9 | tee version-1/step/cpu.cfs_quota_us >version-1/step/cpu.cfs_period_us
    [ "$(threads_of with_mock_proc)" -gt 1 ]
    echo 50000 100000 >'version 2/job/cpu.max'
    [ "$(threads_of with_mock_proc)" -eq 1 ]
    echo '4:cpu,cpuacct:/job/step' >self/cgroup
    [ "$(threads_of with_mock_proc)" -eq 1 ]
}

# bats test_tags=plain-build
@test "the default number of threads respects a binding among 4,096 processors" {
    [ "$(nproc)" -gt 1 ] || skip "this needs two processors"
    [ "$(threads_of env LD_PRELOAD="$MOCK_SYSTEM" MOCK_BOUND_TO=1)" -eq 1 ]
    [ "$(threads_of env LD_PRELOAD="$MOCK_SYSTEM" MOCK_BOUND_TO=2)" -gt 1 ]
}

# bats test_tags=plain-build
@test "a held side that does not fit in memory is named, with what to do" {
    ends 1 "$P_FALCIPARUM: out of memory for a held side of 23264438 symbols*holds the reference" \
        bash -c "ulimit -v 55000; cst-mask -t 1 --genome --min-length 31 --against $P_FALCIPARUM $P_FALCIPARUM"
}
