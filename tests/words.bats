#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

# integers WIDTH NUMBER...: a file of integers.
integers() { perl -e 'print pack shift == 16 ? "v*" : "V*", @ARGV' "$@"; }

# Runs the command with which the refusal of FILE ends, and so makes OUT.
follow_advice() {
    ends 1 "FILE: $2*: * FILE *OUT" cst-runs -F "$1" FILE
    PATH=/usr/bin:$PATH bash -c "$(cst-runs -F "$1" FILE 2>&1 | sed 's/.* with: //' || true)"
}

@test "words are the symbols of text, lines and JSON lines alike" {
    printf 'to be,\tor\xc2\xa0to  be, or to be\n' >text
    printf '{"text": "to be,\\tor\\u00a0to  be, or to be"}\n' >json
    for call in cst-build 'partial-covers --draw' seeds 'ovocc -b 3 to' 'cst-query -i OR' \
        'cst-runs --canonical --bed' 'cst-mask --min-length 2 --mask or' 'partial-covers --window 7'; do
        tool "$call" -F tokens <text >wanted
        [ "$(wc -l <wanted)" -ge 1 ]
        for reading in '--words' '--words -F text' '--words -F auto' '--words -F lines'; do
            tool "$call $reading" <text | sed 's/stdin:1/stdin/' | diff wanted -
        done
        tool "$call" --words -F jsonl <json | sed 's/stdin:1/stdin/' | diff wanted -
    done
    prints cst-mask -H --words --min-length 2 text -- 'text 0 7 7 to_be,_or_to_be,_or_to'
}

@test "a line of words that are bases is no sequence" {
    printf 'A C G T N A C G T N A C G T N A C G T N\n' >bases
    cst-arrays -H -F tokens --word-length 2 --min-length 10 bases | cut -f 2- >wanted
    cst-arrays -H --words -F lines --word-length 2 --min-length 10 bases | cut -f 2- | diff wanted -
    is_silent cst-query --words -F lines --mask a-z 'A R' bases
}

@test "options that make no sense for words or integers are bad usage" {
    for format in fasta fastq raw u16 u32; do
        ends 2 '--words needs' cst-runs --words -F $format
    done
    ends 2 '--field needs --format jsonl' cst-runs --field text -F lines
    ends 2 'give --field once' cst-runs --field a --field b
    for option in -i --soft-mask '--encoding latin1'; do
        ends 2 'does not go with' tool "cst-runs -F u16 $option"
    done
    for reading in '--words -F lines' '--words --field a' '-F u16' '-F u32'; do
        for option in --both-strands --iupac --soft-mask; do
            ends 2 "$option does not go with words or tokens" tool "cst-query $reading $option 1"
        done
    done
}

@test "a cut of words takes the space after them, or at the record's end that before" {
    printf ' a b\tc  d a b \r\na b\ne a  b f' >text
    cst-mask --words -F lines --join --min-length 2 --rewrite cut text | cmp - <(printf ' c  d \r\n\ne f')
    cst-mask --words --min-length 2 --keep-first --rewrite cut text | cmp - <(printf ' a b\tc  d e f')
}

@test "a script without spaces gets a warning, unless it is the lesser part or is segmented" {
    printf '今天我们去公园散步\n他说今天我们去公园散步\n' >chinese
    for reading in '-F tokens' '--words -F lines' '--words -F lines --join'; do
        ends 0 'chinese: *without spaces*characters' tool "cst-build $reading chinese"
    done
    ends 0 'without spaces' cst-build --words -s 'วันนี้เราไปเดินเล่นที่สวน'
    ends 0 'without spaces' cst-build --words -F jsonl -s '{"text": "\u4eca\u5929\u6211\u4eec"}'
    is_silent cst-build chinese
    is_silent cst-build --words -s '今天 我们 去 公园 散步'
    echo 'and then a longer line of words in English' | cat chinese - >mixed
    is_silent cst-build --words -F lines mixed
}

@test "a byte-order mark on a later line of words gets a warning" {
    printf '\xef\xbb\xbfto be\n\xef\xbb\xbfto be\n' >text
    for format in text lines; do
        ends 0 'text:2: *byte-order mark' cst-build --words -F $format text
    done
}

# bats test_tags=threads
@test "a large vocabulary is ranked alike on one thread and on two" {
    seq 80000 | awk '{ print $1 * 7919 % 40000 ($1 % 4 ? "" : "-and-more-than-a-key") }' >words
    awk '{ print ($1 + 0) * 100003 % 4294967296 }' OFMT=%.0f words >numbers
    perl -ne 'print pack "V", $_' numbers >ids
    for threads in 1 2; do
        for reading in '' '-F lines --join'; do
            tool "cst-build -H -t $threads --max-length 1 --words $reading words" |
                awk '{ print $NF }' >ranked
            [ -s ranked ]
            LC_ALL=C sort -cu ranked
            tool "cst-query -H -t $threads --words $reading -f words words" | cut -f 2- | md5sum >>"sums$threads"
        done
        cst-mask -H -t $threads -F u32 --min-length 1 -w 0 ids | cut -f 5 | tr ' ' '\n' | cmp - numbers
    done
    cmp sums1 sums2
}

@test "integers are ordered by value, and factors, patterns and masks are decimal" {
    for width in 16 32; do
        integers $width 300 2 300 2 10 10 0 65535 0 >ids
        cst-build -H -F u$width --max-length 1 ids | prints cut -f 10 -- 0 2 10
        cst-query -H -F u$width --locate -e '300 2' -e ' 65535  00' ids | prints cut -f 2 -- 0 2 7
        prints cst-mask -H -F u$width --min-length 1 --mask '2 0' ids -- \
            'ids 0 1 1 300' 'ids 2 3 1 300' 'ids 4 6 2 10_10'
        cst-runs -H -F u$width --canonical --region ids:1-4 ids | prints cut -f 8 -- 2_300
        partial-covers -H -F u$width --best --window 3 ids | prints cut -f 2,10 -- '0 300' '4 10' '6 0'
        for pattern in the 1,2 -1 0x10 $((2 ** width)); do
            ends 2 "pattern 1 must be decimal numbers of at most $width bits" cst-query -F u$width -e "$pattern" ids
            ends 1 "the mask must be decimal numbers of at most $width bits" cst-runs -F u$width --mask="$pattern" ids
        done
    done
    integers 32 4294967295 85 4294967295 85 | prints cst-mask -H -F u32 --u-as-t --min-length 2 -- 'stdin 0 4 4 4294967295_85_4294967295_85'
}

@test "integers are not unpacked, and files of them are cut and joined with nothing between" {
    integers 16 35615 6 7 9 0 >first
    is_silent cst-runs -F u16 first
    integers 16 1 6 7 9 0 >second
    cst-mask -F u16 --join --mask 0 --min-length 3 --keep-first --rewrite cut first second |
        cmp - <(integers 16 35615 6 7 9 0 1 0)
    integers 32 70000 1 70000 1 5 >wide
    cst-mask -F u32 --min-length 2 --keep-first --rewrite cut -o wide wide
    integers 32 70000 1 5 | cmp - wide
    is_silent cst-runs -F u32 /dev/null
    for packer in gzip xz zstd bzip2; do
        $packer <first >packed
        truncate -s %2 packed
        ends 0 "packed: *$packer data*$packer -dc" cst-runs -F u16 packed
    done
}

@test "a file that is not bare integers is refused, with a command that makes it so" {
    for width in 16 32; do
        { integers $width 1 2 3 && printf x; } >FILE
        follow_advice u$width 'its size*no multiple'
        integers $width 1 2 3 | cmp - OUT
    done
    { integers 32 20240520 1 3 && head -c 1012 /dev/zero && integers 16 1 2 3; } >FILE
    follow_advice u16 '*llm.c*--format u16'
    integers 16 1 2 3 | cmp - OUT
    while read -r width version array; do
        /usr/bin/python3 -c "from numpy import array, lib
lib.format.write_array(open('FILE', 'wb'), $array, ($version, 0))"
        follow_advice u16 "*NumPy*--format u$width"
        integers "$width" 1 2 3 4 | cmp - OUT
    done <<-EOF
		16 1 array([1, 2, 3, 4], '<u2')
		32 2 array([[1, 2], [3, 4]], '<i4')
		32 1 array([1, 2, 3, 4], '<i8')
		32 1 array([[1, 2], [3, 4]], '>u2', order='F')
	EOF
}
