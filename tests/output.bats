#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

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
    for signal in INT TERM HUP USR1 USR2 ALRM RTMIN KILL; do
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

@test "a name for an open descriptor is written through it" {
    ln -s /dev/fd/3 link
    for name in /dev/fd/3 /proc/self/fd/3 link /dev/fd/../fd/3 /dev/stderr; do
        echo before >log
        cst-runs -H -s aa -o $name 3>>log 2>&3
        prints cat log -- before 'string 0 2 1 2.00 a'
    done
    ends 1 '/dev/fd/3: cannot open: Bad file' bash -c 'cst-runs -s aa -o /dev/fd/3 3<log'
    ends 1 '/dev/fd/77: cannot open: Bad file' cst-runs -s aa -o /dev/fd/77
    [ "$(wc -l <log)" -eq 2 ]
}

@test "a closed standard descriptor stays closed" {
    partial-covers -a 99 -o table -s ab 2>&-
    [ "$(wc -l <table)" -eq 1 ]
    ends 1 'stdin: cannot read' bash -c 'cst-runs -o table <&-'
    ends 1 'standard output: cannot open' bash -c 'cst-runs -s aa >&-'
    cst-runs -H -s aa -o table <&- >&- 2>&-
    prints cat table -- 'string 0 2 1 2.00 a'
}

@test "-o keeps a file's ACL, and gives a new file the default of its folder" {
    mkdir out
    touch out/plain out/shared
    setfacl -m u:12:r out/shared || skip "this file system has no ACLs"
    setfacl -d -m u:13:rw out
    touch out/model
    getfacl -c out/{plain,shared,model} >wanted
    for file in plain shared new; do
        cst-runs -s aa -o out/$file
    done
    getfacl -c out/{plain,shared,new} | diff wanted -
}

# bats test_tags=plain-build
@test "-o keeps an ACL that a change of mode would drop" {
    touch table
    setfacl -m u:12:rw table || skip "this file system has no ACLs"
    getfacl -c table >wanted
    MOCK_NFS4=1 LD_PRELOAD=$MOCK_SYSTEM cst-runs -s aa -o table
    getfacl -c table | diff wanted -
}

# bats test_tags=plain-build
@test "a failed rename is made up for by a copy, or reported with its own cause" {
    mkdir new old
    echo before >old/table
    failing=(env "LD_PRELOAD=$MOCK_SYSTEM" MOCK_RENAME_ERROR=5)
    ends 1 'new/table: cannot rename the result to it: Input/output error; the result is in new/' \
        "${failing[@]}" cst-runs -H -s aa -o new/table
    ends 1 'rename the result to it: Input/output error; cannot copy the result into it: No space' \
        "${failing[@]}" MOCK_COPY_ERROR=28 cst-runs -H -s bb -o old/table
    prints cat {new,old}/.cst-tools* old/table -- 'string 0 2 1 2.00 a' 'string 0 2 1 2.00 b' before
    rm old/.cst-tools*
    "${failing[@]}" cst-runs -H -s cc -o old/table
    prints cat old/table -- 'string 0 2 1 2.00 c'
    [ "$(ls -A old)" = table ]
}

@test "-o keeps a file's owner, even for a user who cannot give it away" {
    [ "$(id -u)" -eq 0 ] || skip "this needs root"
    chmod 755 .
    mkdir -m 1777 sticky
    mkdir -m 777 open
    cp "$BUILD/bin/cst-runs" .
    for folder in sticky open; do
        seq 100 >$folder/table
        chown 12:13 $folder/table
        chmod 666 $folder/table
        for user in 14 0; do
            setpriv --reuid $user --regid $user --clear-groups ./cst-runs -H -s $user$user -o $folder/table
            prints cut -f 6 $folder/table -- $user
            [ "$(stat -c %u:%g:%a $folder/table)" = 12:13:666 ]
            [ "$(ls -A $folder)" = table ]
        done
    done
}

@test "-o fills a bind-mounted file, or keeps the result" {
    unshare -rm true || skip "this needs namespaces"
    mkdir out small
    touch real out/table
    unshare -rm sh -c 'mount --bind real out/table && cst-runs -H -s aa -o out/table'
    prints cat real -- 'string 0 2 1 2.00 a'
    [ "$(ls -A out)" = table ]
    generate fibonacci 2000 >text
    # shellcheck disable=SC2016
    ends 1 'No space*the result is in out/.cst-tools' unshare -rm sh -c 'mount -t tmpfs -o size=8k none small &&
        echo old >small/file && mount --bind small/file out/table &&
        { cst-runs -o out/table text; status=$?; cp out/table left; exit $status; }'
    cst-runs text | cmp - out/.cst-tools*
    prints cat left -- old
}

@test "a full disk leaves an old file that has holes as it was" {
    unshare -rm true || skip "this needs namespaces"
    mkdir small
    touch table
    generate fibonacci 2000 >text
    echo old >wanted
    truncate -s 1M wanted
    # shellcheck disable=SC2016
    ends 1 'No space*the result is in' unshare -rm sh -c 'mount -t tmpfs -o size=8k none small &&
        cp wanted small/file && mount --bind small/file table &&
        { cst-runs -o table text; status=$?; cat table >left; exit $status; }'
    cmp wanted left
}

# without_privileges COMMAND...: modes then bind root too.
without_privileges() {
    if [ "$(id -u)" -eq 0 ]; then setpriv --bounding-set -dac_override "$@"; else "$@"; fi
}

@test "-o writes a file whose folder is not writable, by way of TMPDIR" {
    mkdir out spare
    seq 1000 >out/table
    chmod 555 out
    TMPDIR=spare without_privileges cst-runs -H -s aa -o out/table
    prints cat out/table -- 'string 0 2 1 2.00 a'
    TMPDIR=absent ends 1 'nor in absent: No such*set TMPDIR' without_privileges cst-runs -s aa -o out/table
    TMPDIR=spare ends 1 'cannot write the result to spare first: File too large' \
        without_privileges bash -c "ulimit -f 1; cst-build -o out/table '$E_COLI'"
    ends 1 'out/new: cannot create' without_privileges cst-runs -s aa -o out/new
    chmod 755 out
    prints cat out/table -- 'string 0 2 1 2.00 a'
    [ -z "$(ls -A spare)" ]
}

# bats test_tags=plain-build
@test "a signal to any thread waits for a copy, with progress on a terminal" {
    mkdir out spare
    generate fibonacci 100000 >text
    cst-runs text >wanted
    echo before >out/table
    chmod 555 out
    for signal in INT TERM HUP; do
        seq 200000 >out/table
        number=$(kill -l $signal)
        status=0
        without_privileges script -qec "env --default-signal TMPDIR=spare MOCK_SIGNAL=$number \
            LD_PRELOAD='$MOCK_SYSTEM' cst-runs -t 2 -o out/table text" /dev/null </dev/null || status=$?
        [ "$status" -eq $((128 + number)) ]
        cmp wanted out/table
        [ -z "$(ls -A spare)" ]
    done
    chmod 755 out
}

@test "-o leaves the old contents to a file's other hard links" {
    echo before >table
    ln table link
    cst-runs -H -s aa -o table
    prints cat table link -- 'string 0 2 1 2.00 a' before
}

# bats test_tags=plain-build
@test "process 1 of a container ends on SIGTERM" {
    unshare -rpf true || skip "this needs namespaces"
    mkfifo slow
    unshare -rpf cst-runs slow 3>&- &
    exec 7>slow
    kill -s TERM "$(pgrep -P $!)"
    status=0
    timeout 20 tail --pid $! -f /dev/null || status=$?
    exec 7>&-
    wait $! || status=$((status + $?))
    [ "$status" -eq 143 ]
}
