#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

FASTA='>one first\nAAABAABAAB\nAAABAAAA\n>two\nABABABA\n'

fasta() { printf %b "$FASTA"; }

# Standard input gives the rows of the clean FASTA file.
reads_as_clean() {
    cst-build --leaves "$@" >got
    fasta | cst-build --leaves | cmp - got
    [ "$(wc -l <got)" -gt 30 ]
}

# refused GLOB CONTENT [OPTION]...
refused() {
    printf %b "$2" >file
    ends 1 "$1" cst-build "${@:3}" file
}

# warns GLOB CONTENT [OPTION]...: once for two files, and not with --quiet.
warns() {
    printf %b "$2" >file
    ends 0 "warning: file*$1" partial-covers "${@:3}" file file
    is_silent partial-covers -q "${@:3}" file
}

@test "FASTA reads the same however it is saved" {
    fasta | sed 's/$/\r/' | reads_as_clean
    fasta | tr '\n' '\r' | reads_as_clean
    fasta | head -c -1 | reads_as_clean
    fasta | sed 's/^/\n \n/; s/AAB/aa b\t/; s/>/> /' | reads_as_clean
    fasta | sed 's/^>/; note\n# more\n>/; s/first/caf\xe9/' | reads_as_clean
    { printf '\xef\xbb\xbf' && fasta; } | reads_as_clean
    for encoding in UTF-16LE UTF-16BE UTF-32LE; do
        { printf '\xef\xbb\xbf' && fasta; } | iconv -f UTF-8 -t $encoding | reads_as_clean
    done
    fasta | iconv -t UTF-16BE | reads_as_clean --encoding UTF-16BE
    fasta | iconv -t IBM037 | reads_as_clean --encoding IBM037
    { printf '\xef\xbb\xbf' && fasta; } | reads_as_clean --encoding latin1
}

@test "UTF-16 and UTF-32 without a mark are read in their true order, or refused" {
    for order in BE LE; do
        for names in 'UTF-16 utf16 UCS-2 UNICODE' 'UTF-32 UCS-4 ISO-10646//'; do
            for name in $names; do
                fasta | iconv -t "${names%% *}$order" | reads_as_clean --encoding "$name"
            done
        done
        for text in abab 'я я ' $'語\n語\n語'; do
            printf %s "$text" | iconv -f UTF-8 -t UTF-16$order | cst-runs --encoding UTF-16 |
                cmp - <(printf %s "$text" | cst-runs)
        done
        printf 語語 | iconv -f UTF-8 -t UTF-32$order | cst-runs -H --encoding UTF-32 | prints cut -f 6 -- 語
        printf 語語 | iconv -f UTF-8 -t UTF-16$order >file
        ends 1 'file:1: *no byte-order mark*UTF-16LE or UTF-16BE' cst-runs --encoding UCS-2 file
    done
    is_silent cst-runs --encoding UTF-16 /dev/null
}

@test "a FASTQ + line needs only the header's first word" {
    printf '@one run=1 length=18\nAAABAABAABAAABAAAA\n+one run=1\nIIIIIIIIIIIIIIIIII\n@two\nABABABA\n+ two x\nIIIIIII\n' |
        reads_as_clean
    refused 'file:3: malformed FASTQ*first word' '@ab c\nAC\n+a c\nII\n'
}

@test "FASTQ may be wrapped, and its qualities may look like headers" {
    printf '@one x\nAAABAABAAB\nAAABAAAA\n+one x\n@IIIIIIIII\n+IIIIIII\n\n@two\nabababa\n+\n>IIIIII ' |
        reads_as_clean
}

@test "each compression is unpacked by content, in several members, a byte at a time" {
    fasta >clean.fa
    for pack in gzip bgzip xz zstd pzstd bzip2; do
        head -c 17 clean.fa | $pack -c >packed.txt
        tail -c +18 clean.fa | $pack -c >>packed.txt
        reads_as_clean packed.txt
        dd bs=1 status=none <packed.txt | reads_as_clean
    done
    fasta | xz | gzip | reads_as_clean
    { fasta | gzip && head -c 100 /dev/zero; } | reads_as_clean
    fasta | zstd --long=30 | reads_as_clean
    printf 'BZh9 is text' | cst-build -H --summary | prints cut -f 3 -- 12
}

@test "a truncated or damaged compressed file is refused by the name of its compression" {
    records 200 1000 >clean.fa
    for pack in gzip xz zstd bzip2; do
        $pack -c clean.fa >whole
        size=$(wc -c <whole)
        for kept in 7 $((size / 2)) $((size - 1)); do
            head -c $kept whole >short
            ends 1 "short*: the $pack data is truncated" cst-runs short
        done
        printf 'damage' | dd of=whole bs=1 seek=$((size / 2)) conv=notrunc status=none
        ends 1 "whole*: the $pack data is" cst-runs -q whole
        { $pack -c clean.fa && echo '>more'; } >trailed
        ends 1 "other bytes follow*$pack -dc" cst-runs trailed
    done
}

@test "each byte of a gzip trailer is checked" {
    size=$(fasta | gzip | wc -c)
    for back in 1 2 3 4 5 6 7 8; do
        fasta | gzip >whole
        head -c -$back whole >short
        ends 1 'short*the gzip data is truncated' cst-runs short
        printf '\377' | dd of=whole bs=1 seek=$((size - back)) conv=notrunc status=none
        ends 1 'whole*the gzip data is damaged' cst-runs whole
    done
}

@test "bgzip may lack its last block, but not a part of one" {
    fasta | bgzip | head -c -28 >old
    reads_as_clean old
    ends 0 'warning: old: *last block*cut short' cst-runs old old
    echo AB | bgzip | head -c -28 >list
    ends 0 'warning: list: *last block' ovocc -f list -s ABAB
    for lost in 1 27 29; do
        fasta | bgzip | head -c -$lost >short
        ends 1 'short*the gzip data is truncated' cst-runs short
    done
}

# razf TEXT: a gzip member with RAZF's mark, and an index of two cells.
razf() {
    printf '\x1f\x8b\x08\x04\0\0\0\0\0\3\7\0RAZF\1\x80\0'
    printf %b "$1" | gzip | tail -c +11
    printf %b "$(printf '\\x%02x' 0 0 0 2 0 0 0 0 0 0 0 19 0 0 0 0 0 0 0 9 0 0 0 0 0 0 0 \
        "$(printf %b "$1" | wc -c)" 0 0 0 0 0 0 0 60)"
}

@test "RAZF is read, and its index hides nothing" {
    razf "$FASTA" | reads_as_clean
    { razf "${FASTA:0:20}" && razf "${FASTA:20}"; } | reads_as_clean
    ends 1 'other bytes*gzip -dc' cst-runs < <(razf "$FASTA" && echo more)
    ends 1 'other bytes*gzip -dc' cst-runs < <(razf "$FASTA" | head -c -36 && seq 100)
}

@test "what cannot be unpacked gets the command that can" {
    fasta >clean.fa
    ends 1 'lzma input*xz -dc' cst-runs < <(xz -F lzma <clean.fa)
    for format in gnu posix; do
        ends 1 'tar input*tar -xOf' cst-runs < <(tar -cz --format=$format clean.fa)
    done
    records 300 300 | split -l 2 - sample
    zstd -q --train sample* -o dictionary 2>/dev/null
    ends 1 'needs a dictionary*zstd -dc -D' cst-runs < <(zstd -c -D dictionary clean.fa)
    records 20 1000 | tee old.fa | sed s/ACGTA/C/ >new.fa
    for option in '-D old.fa' --patch-from=old.fa; do
        ends 1 'with a dictionary or --patch-from' cst-runs < <(tool "zstd -qc $option" new.fa)
    done
    # The filter's ID is the 15th byte. gzip's trailer gives the checksum of the changed header.
    xz -T 1 -c clean.fa >packed
    { head -c 14 packed | tail -c 2 && printf '\x3f' && head -c 20 packed | tail -c 5; } >header
    { head -c 12 packed && cat header && gzip <header | tail -c 8 | head -c 4 && tail -c +25 packed; } >newer
    ends 1 'newer*xz data uses a filter*newer xz' cst-runs newer
    printf ']\0\0\0]\0\0\0' | cst-runs -H --encoding UTF-32LE | prints cut -f 6 -- ']'
}

@test "--encoding takes the names of iconv --list, and converters that hold letters back" {
    for name in UTF-8// ISO-10646/UTF8/ ISO-8859-1// ISO-8859-1/; do
        fasta | reads_as_clean --encoding $name
    done
    for name in L1//TRANSLIT ISO-10646/UTF8/IGNORE //; do
        ends 2 --encoding cst-runs --encoding $name -s a
    done
    for pair in 'EUC-JISX0213 \xa4\xf7' 'SHIFT_JISX0213 \x82\xf5' 'BIG5-HKSCS \x88\x62'; do
        { printf a && printf "${pair#* }%.0s" $(seq 200000); } >text
        timeout 20 cst-runs -H --encoding "${pair% *}" text | prints cut -f 2-4 -- '1 400001 2'
    done
}

@test "text, lines, tokens and raw split a file in their own ways" {
    printf 'né né\r\n\r\nNÉ\xc2\xa0x\n\n' >f
    lengths() { cst-build -H --summary "$@" | cut -f 1,3,4; }
    prints lengths f -- 'f 11 8'
    prints lengths -i f -- 'f 11 6'
    prints lengths -F lines f -- 'f:1 5 3' 'f:2 0 0' 'f:3 4 4' 'f:4 0 0'
    prints lengths -F tokens f -- 'f 4 3'
    LC_ALL=C prints lengths -F tokens -i f -- 'f 4 2'
    prints lengths -F raw -i f -- 'f 19 10'
    printf 'ac\ngt\n' | prints lengths -F fasta -- 'stdin 4 4'
    printf '\n>\nAa\n> \n' | prints lengths --keep-case -- 'stdin:2 2 2' 'stdin:4 0 0'
    gzip <f | lengths -F raw | prints cut -f 2 -- "$(gzip <f | wc -c)"
}

@test "characters survive the borders of the read buffer" {
    awk 'BEGIN { for (i = 0; i < 50000; i++) printf "é語😀\r\n" }' >text
    cst-runs -H --min-period 2 text | prints cut -f 2-4 -- '0 199999 4'
    iconv -f UTF-8 -t UTF-16 text | cst-runs -H --min-period 2 | prints cut -f 2-4 -- '0 199999 4'
}

@test "many distinct tokens and all 256 bytes" {
    { seq 70000 && seq 70000; } | cst-runs -H -F tokens -w 2 | prints cut -f 2- -- '0 140000 70000 2.00 1_2\...'
    printf %b "$(printf '\\0%03o' {0..255} {0..255})" | cst-build -H --summary -F raw |
        prints cut -f 3- -- '512 256 256 1 1 512'
}

@test "errors name the place, the cause and the way out" {
    refused 'file:2: invalid UTF-8*--encoding' 'fine\ncaf\0351 x\n'
    refused 'file:1: invalid UTF-8*--encoding' 'cut \0303' -F tokens
    refused 'file:2: invalid UTF-16LE' '\0377\0376a\0\n\0\0\0330b\0'
    refused 'file:1: invalid UTF-16LE' '\0377\0376a\0b'
    refused 'file:1: binary data*--format raw' '\0211PNG\0\0'
    refused 'file:2: binary data*--encoding' '>\0x\0\n\0A\0'
    refused "file:2: '>' inside a sequence line" '>a\nAC>b\nGT\n'
    refused 'file:2: byte 0xc2 in a sequence' '>a\nAC\0302\0240GT\n'
    refused 'file:2: a title above the first FASTA header, on line 4' '\nMy genes\nof 2020\n>a\nACGT'
    refused 'file:1: a title above the first FASTA header' 'ACGT\n>a\nACGT\n' -F fasta
    refused 'file:1: a title above the first FASTQ header' 'Reads\n@a\nAC\n+\nII\n'
    refused 'file:1: white space before a FASTA header' ' >a\nACGT\n'
}

@test "a title counts only within ten lines of a header, and above letters" {
    { seq 10 && printf '>a\nACGT\n'; } >near
    ends 1 'near:1: a title' cst-runs near
    { seq 11 && printf '>a\nACGT\n'; } | is_silent cst-runs
    printf 'She wrote:\n> see you\nat 5, then?\n' | is_silent cst-runs
    is_silent cst-runs -F text near
}

@test "malformed FASTQ is refused" {
    refused 'file:4: malformed FASTQ*length*--format text' '@a\nAC\n+\nIII\n'
    refused 'file:5: malformed FASTQ*ends inside' '@a\nAC\n+\nI\n'
    refused 'file:2: malformed FASTQ*ends inside' '@handle\n'
    refused "file:3: malformed FASTQ*repeat" '@a\nAC\n+b\nII\n'
    refused "file:3: malformed FASTQ*'+' line" '@a\nAC\n@b\nAC\n+\nII\n'
    refused 'file:4: malformed FASTQ*quality*0x20' '@a\nACG\n+\nI I\n'
    refused "file:5: malformed FASTQ*'@'" '@a\nAC\n+\nII\nAC\n'
}

@test "other formats are named" {
    refused GenBank 'LOCUS       X1   8 bp    DNA\nORIGIN\n'
    refused EMBL 'ID   X1; SV 1; linear; DNA; 8 BP.\n' -F fasta
    refused SAM '@HD\tVN:1.6\n'
    refused SAM 'r\t0\tchr\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\n'
    refused GFA 'S\t1\t*\tLN:i:5\n'
    refused GFA '# graph\nS\tutg1\tACGTACGTAC\n' -F fasta
    for graph in 'H\tVN:Z:1.0\nS\tu\tACAC\n' 'H\tTS:i:9\tVN:Z:2.0\nS\tu\t4\tACAC\n'; do
        refused 'file:1: this is GFA' "$graph"
        conversion=$(cst-runs file 2>&1 | grep -o "awk '.*'" || true)
        prints sh -c "$conversion file" -- '>u' ACAC
    done
    printf 'S\tsmall\tCAT\n' | is_silent cst-runs
    refused 2bit '\0103\0047\0101\0032\0\0\0\0'
    refused zip 'PK\03\04\024\0'
    ends 1 'stdin: this is BAM' cst-build < <(printf 'BAM\1\0\0' | bgzip)
}

@test "each warning comes once" {
    warns "'a' repeats" '>a\nAC\n>b\nAC\n>a\nAC\n>b\nAC\n'
    warns "'1' in a sequence*--format text" '>a\n1 AC\n2 GT\n'
    warns '--keep-case' '>a\nacGT\n' --mask acgt
    warns 'wrapped DNA*--format fasta' 'ACGTACGTACGTACGTACGT\nACGTTT\n'
    warns '--mask N' ">a\nACGT$(printf 'N%.0s' {1..100})ACGT\n"
    is_silent partial-covers --mask N file
    warns 'alpha 9 is above the 4 symbols' '>a\nACGT\n' -a 9
    printf '>a\nMK*-.\n' | is_silent partial-covers
}

lengths() { cst-build -H --summary "$@" | cut -f 1,3; }
repeated() { printf "%$2s" '' | tr ' ' "$1"; }

@test "in lines, a lone carriage return is a symbol if the file has an early line feed" {
    printf 'one\rmore\ntwo\r\r\n\rx\r' | prints lengths -F lines -- 'stdin:1 8' 'stdin:2 4' 'stdin:3 3'
    printf 'one\rmore\r' | prints lengths -F lines -- 'stdin:1 3' 'stdin:2 4'
    printf 'a\rb\n' | iconv -t UTF-16 | gzip | prints lengths -F lines -- 'stdin:1 3'
    printf 'a\r%s\n' "$(repeated b 65533)" | prints lengths -F lines -- 'stdin:1 65535'
    printf 'a\r%s\n' "$(repeated b 65534)" | prints lengths -F lines -- 'stdin:1 1' 'stdin:2 65534'
    printf 'a\n%s\n' "$(repeated '\r' 200000)" | prints lengths -F lines -- 'stdin:1 1' 'stdin:2 199999'
}

@test "prose in a sequence line gets a warning, and sequences in groups do not" {
    warns ':5: *prose*-F text' '# Notes\n\n> A quotation\n\nThe people like the people who like them\n'
    warns ':2: *prose' '>mail\r\nsee you at the station\r\n'
    warns ':3: *prose' ">a\n$(repeated A 65525)\nsee you at the station\n"
    for line in 'see you at noon' 'MKLVAAGHKL MKLVAAGHKL MKLVAAGHKL MKLVAAGHKL MKL' 'A CG TNR YX-. acgun'; do
        printf '>a\n%s\n' "$line" | is_silent cst-runs
    done
}

@test "X is a placeholder in nucleotides, and a residue in proteins" {
    for padding in 0 7 70000; do
        dna=">g\nACGTTGCA$(records 1 $((padding + 1)) | sed 1d)"
        warns 'runs of N*--mask N' "$dna$(repeated N 20)ACGT\n"
        warns 'runs of X*--mask NX' "$dna$(repeated X 20)\n" --mask N
        is_silent cst-runs --mask NX file
        printf %b "$dna$(repeated X 19)A$(repeated N 19)\n" | is_silent cst-runs
    done
    printf '>g\nACGTTGACGTTGCA%sGATTACA\n' "$(repeated x 900)" >dna
    [ -z "$(cst-arrays -H --keep-case dna)" ]
    printf '>p\nMKLEFMKLPQ%sMKL\n' "$(repeated X 900)" >protein
    is_silent cst-runs protein
    cst-arrays -H protein | prints cut -f 1-3 -- 'p 10 910'
}

@test "Parquet, Arrow and a Git LFS pointer are refused by name" {
    refused 'Parquet*read_parquet' 'PAR1\x15\x04\0\0PAR1'
    refused 'Arrow*read_feather' 'ARROW1\0\0\xff\xff\xff\xff'
    refused 'Arrow*read_feather' 'FEA1\0\0\0\0'
    refused 'Arrow stream*open_stream' '\xff\xff\xff\xff\x78\0\0\0'
    printf 'PAR1\t0\t9\n' | prints lengths -- 'stdin 8'
    refused 'Git LFS pointer*git lfs pull' 'version https://git-lfs.github.com/spec/v1\noid sha256:07\nsize 9\n'
    ends 1 'file: *Git LFS pointer' cst-query -f file -s ACGT
    prints lengths -F text file -- 'file 63'
}

@test "a byte-order mark on a later line gets a warning in lines and tokens" {
    for format in lines tokens; do
        warns ':3: *byte-order mark' '\xef\xbb\xbfa b\nc\r\n\xef\xbb\xbfa b\n' -F $format
        for size in 65533 65534 65535; do
            printf '%s\n\xef\xbb\xbfa\n' "$(repeated b $size)" >file
            ends 0 'file:2: *byte-order mark' cst-runs -F $format file
        done
        printf '\xef\xbb\xbfa \xef\xbb\xbfb\n\xef\xbc\x81\n' | is_silent cst-runs -F $format
    done
}

@test "a mask that looks like a range is three symbols, with a warning" {
    for mask in 0-9 Na-z '[A-Z]' '\x01-\x1f' а-я; do
        warns 'looks like a range' 'a 15 b 15' --mask "$mask"
    done
    for mask in - N- -N 09- '*-.' z-a; do
        is_silent cst-runs --mask "$mask" file
    done
    is_silent cst-runs -F tokens --mask 0-9 file
    cst-runs -qH --mask 0-9 -s 005599-- | prints cut -f 2,3 -- '2 4'
}

@test "T in one record and U in another get a warning where they are compared" {
    printf '>r\nGAUUCAGUCCAUG\n' >rna
    printf '>d\nGATTCAGTCCATG\n' >dna
    records 1 70000 >large
    ends 0 "dna: record 'd' has T where an earlier one has U*--u-as-t" cst-mask --join --min-length 12 rna dna
    ends 0 "rna: record 'r' has U where" cst-mask --join --min-length 12 large dna rna
    is_silent cst-mask --min-length 12 rna dna
    is_silent cst-mask --join --u-as-t --min-length 12 rna dna
    cst-mask -H --join --u-as-t --min-length 12 rna dna | prints cut -f 1-3 -- 'r 0 13' 'd 0 13'
    printf '>p\nMKTLEF\n>q\nMKULEF\n' | is_silent cst-mask --join --min-length 3
    printf 'cat\ncut\n' | is_silent cst-mask -F lines --join --min-length 3
}

@test "--u-as-t holds for every format, for patterns and masks, and for an index" {
    count() { cst-query -H --u-as-t "$@" | cut -f 5; }
    printf 'AUG ATG aug\n' >file
    for format in fasta text lines tokens raw; do
        prints count -F $format --keep-case AUG file -- 2
        prints count -F $format -i atg file -- 3
        prints count -F $format --keep-case atg file -- 1
        cst-build -F $format --keep-case --index -o plain file
        ends 1 'plain: --u-as-t contradicts how the index was built' count AUG plain
        cst-build -F $format --keep-case --u-as-t --index -o index file
        prints count AUG index -- 2
    done
    prints count --soft-mask aug file -- 2
    prints count --mask U ATG file -- 0
    prints count -F fasta --both-strands CAU file -- 0 3
    prints count -F fasta --iupac RUG file -- 3
    is_silent count -F fasta AUG file
    prints cst-mask -q -F fasta --u-as-t --min-length 6 --rewrite soft --verbatim file -- aug_atg_aug
}
