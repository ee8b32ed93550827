#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

ENDINGS=(gz zst xz bz2)
CHUNK_BYTES=261120

# unpack FILE: by the program that its ending names, which unlike our reader takes no plain file.
unpack() {
    local -A programs=([gz]=gzip [zst]=zstd [xz]=xz [bz2]=bzip2)
    "${programs[${1##*.}]}" -dc <"$1"
}

# copy OPTION... FILE: writes the bytes as they are, since they hold no repeat of that length.
copy() { cst-mask -F raw --min-length 100k --rewrite cut "$@"; }

@test "every tool compresses as the name says" {
    records 3 2000 >in.fa
    for call in "${ANALYSERS[@]}" 'cst-runs --bed' 'cst-build --index'; do
        tool "$call" in.fa >wanted
        for ending in "${ENDINGS[@]}"; do
            tool "$call" -o "out.$ending" in.fa
            unpack "out.$ending" | cmp - wanted
        done
    done
    for ending in "${ENDINGS[@]}"; do
        cst-query GATC "out.$ending" | cmp - <(cst-query GATC in.fa)
    done
}

@test "no other name compresses, and cst-plot never does" {
    mkdir folder.gz
    for name in gz folder.gz/table table.gz.tsv table.GZ table.tgz; do
        cst-runs -H -s aa -o $name
        prints cat $name -- 'string 0 2 1 2.00 a'
    done
    partial-covers -s "$TEXT" | cst-plot -o picture.gz
    xmllint --nonet --noout - <picture.gz
    grep -q '<svg' picture.gz
}

@test "an empty output is a whole compressed file" {
    for ending in "${ENDINGS[@]}"; do
        cst-runs -H -s ab -o "empty.$ending"
        [ -s "empty.$ending" ]
        unpack "empty.$ending" | cmp - /dev/null
    done
    bgzip </dev/null | cmp - empty.gz
}

@test "bytes that do not shrink come back, wherever a block or a chunk ends" {
    for size in 1 65280 65281 $((CHUNK_BYTES - 1)) $CHUNK_BYTES $((CHUNK_BYTES + 1)) $((2 * CHUNK_BYTES)); do
        head -c "$size" "$E_COLI" >wanted
        for ending in "${ENDINGS[@]}"; do
            copy -t 2 -o "out.$ending" wanted
            unpack "out.$ending" | cmp - wanted
        done
        is_silent bgzip -t out.gz
    done
}

# bats test_tags=threads
@test "compressed bytes are the same for any number of threads" {
    # These rows go round the ring of chunks, and take little time to compress.
    seq 30000 | sed "s/.*/>a-name-that-is-long-enough-to-fill-many-chunks-with-few-rows-$(printf %060d 0)-&\nAA/" >in.fa
    cst-runs in.fa >wanted
    [ "$(wc -c <wanted)" -gt $((14 * CHUNK_BYTES)) ]
    for ending in "${ENDINGS[@]}"; do
        cst-runs -t 1 -o "alone.$ending" in.fa
        unpack "alone.$ending" | cmp - wanted
        cst-runs -t 5 -o "shared.$ending" in.fa
        cmp "alone.$ending" "shared.$ending"
    done
}

# bats test_tags=plain-build
@test "compression needs no thread to start" {
    head -c $((3 * CHUNK_BYTES)) "$E_COLI" >in
    for ending in gz zst; do
        copy -t 1 -o "wanted.$ending" in
        for threads in 1 3; do
            MOCK_MAX_THREADS=$threads LD_PRELOAD=$MOCK_SYSTEM copy -t 2 -o "out.$ending" in
            cmp "wanted.$ending" "out.$ending"
        done
    done
}

@test "tabix and samtools take BGZF, which is hardly larger than bgzip's" {
    records 3 100000 >in.fa
    cst-runs --bed -o runs.bed.gz in.fa
    is_silent tabix -p bed runs.bed.gz
    unpack runs.bed.gz | awk '$1 == "r3" && $3 > 50000 && $2 < 60000' >wanted
    [ -s wanted ]
    tabix runs.bed.gz r3:50001-60000 | cmp - wanted

    cst-mask --genome --min-length 12 --rewrite soft in.fa >masked.fa
    cst-mask --genome --min-length 12 --rewrite soft -o masked.fa.gz in.fa
    is_silent samtools faidx masked.fa.gz
    samtools faidx masked.fa.gz r3:70001-71000 | cmp - <(samtools faidx masked.fa r3:70001-71000)
    for file in runs.bed.gz masked.fa.gz; do
        [ "$(wc -c <$file)" -le $(($(unpack $file | bgzip | wc -c) * 5 / 4)) ]
    done
}

@test "the name that is given decides, for a link and a pipe too" {
    ln -s plain link.gz
    ln -s target.gz link
    mkfifo pipe.gz
    cst-runs -H -s aa -o link.gz
    cst-runs -H -s aa -o link
    prints gzip -dc plain -- 'string 0 2 1 2.00 a'
    prints cat target.gz -- 'string 0 2 1 2.00 a'
    cst-runs -H -s aa -o pipe.gz &
    cmp pipe.gz plain
    wait $!
}

@test "a failure or a full disk leaves a compressed file as it was" {
    mkdir out
    { records 300 100 && printf 'AC>GT\n'; } >bad.fa
    head -n 600 bad.fa >good.fa
    for ending in "${ENDINGS[@]}"; do
        echo before >"out/table.$ending"
        ends 1 bad.fa:601 cst-build -t 2 -o "out/table.$ending" bad.fa
        ends 1 'cannot write: File too large' bash -c "ulimit -f 1; cst-build -t 2 -o out/table.$ending good.fa"
        prints cat "out/table.$ending" -- before
        ln -s /dev/full "full.$ending"
        ends 1 'cannot write: No space' cst-runs -s aa -o "full.$ending"
    done
    [ "$(find out -type f | wc -l)" -eq 4 ]
}

@test "a signal leaves a compressed file as it was, while its chunks are being written" {
    mkdir out
    mkfifo slow
    echo before >out/table.gz
    cst-build -t 2 -o out/table.gz slow 3>&- &
    exec 7>slow
    records 4000 100 >&7
    timeout 60 sh -c 'until [ -s out/.cst-tools* ]; do sleep 0.05; done'
    kill -s TERM $!
    status=0
    wait $! || status=$?
    exec 7>&-
    [ "$status" -eq 143 ]
    prints cat out/table.gz -- before
    [ "$(ls -A out)" = table.gz ]
}
