#!/usr/bin/env bash
# The benchmark that cst-bench(7) describes. Usage: run.sh BUILD_DIR bench|bench-large
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=tests/bench/data.bash
source "$here/data.bash"

illumina=/usr/share/doc/gasic/examples/reads/SRR059298_subset.fastq.gz
rounds=${ROUNDS:-3}
dictionary=/usr/share/dictd/gcide.dict.dz
pattern=CACACACACACACACACACA
trf_seconds=30
proteins=/usr/share/doc/mmseqs2/example-data/DB.fasta.gz

with_copy() { cat "$1" && head -c 300000 "$1"; }
as_fasta() { fold -w "$2" "$1" | awk -v each="$3" 'each || NR == 1 { print ">s" NR } 1'; }
words() { zcat "$1" | iconv -f CP1252 -t UTF-8 | awk '{ for (i = 1; i <= NF; i++) if (n++ < 5e6) print $i }'; }
ascii_of() { zcat "$1" | tr -d '\200-\377'; }
# Spells each word with one of 6,000 ideographs for every three of its letters.
ideographs() {
    awk '{
        for (at = 1; at <= length; at += 3) {
            syllable = substr($0, at, 3)
            if (!(syllable in code))
                code[syllable] = 19968 + syllables++ * 7 % 6000
            c = code[syllable]
            printf "%c%c%c", 224 + int(c / 4096), 128 + int(c / 64) % 64, 128 + c % 64
        }
    }' "$1"
}
twelve_mers() { fold -w 12 "$1" | awk '!/N/ && NR % 50 == 0 && n++ < 1e5'; }
twenty_mers() { fold -w 20 "$1" | awk '!/N/ && NR % 3000 == 0 && n++ < 1000'; }
nested() { awk 'BEGIN { while (n++ < 1000) print line = line "a" }'; }
repeated() { awk -v line="$1" 'BEGIN { while (n++ < 1e5) print line }'; }
bases_of() { grep -v '>' "$1" | tr -d '\n'; }
size_of() { wc -c <"$1"; }

prepare_near_copies() { prepare "$1.fa" near-copies "$1" <ecoli && prepare "$1" bases_of "$1.fa"; }

# The unit for the rows that follow: one sort of this file.
sort_once() {
    local figures
    figures=$(measure sort-once "$1")
    sort_seconds=${figures% *}
    symbols=$(size_of "$1")
}

# note ROW QUANTITY EXPRESSION TARGET
note() { printf '%s\t%s\t%s\t%s\n' "$1" "$2" "$(awk "BEGIN { print $3 }")" "$4" >>figures; }

run() {
    local figures
    figures=$(measure "$@")
    seconds=${figures% *} peak=${figures#* }
}

# row NAME TARGET_SORTS TARGET_BYTES COMMAND...; a target of - is none
row() {
    name=$1
    [ ! -t 2 ] || printf '\r\033[Kround %s: %s' "$round" "$name" >&2
    run "${@:4}"
    note "$name" sorts "$seconds / $sort_seconds" "$2"
    note "$name" bytes "$peak / $symbols" "$3"
}

# real_dna NAME FILE BYTES_UNMASKED BYTES_MASKED
real_dna() {
    local threads mask sorts bytes options
    for threads in 2 1; do
        [ $threads = 1 ] && sorts=0.8 || sorts=0.45
        for mask in '' ' --mask N'; do
            [ -n "$mask" ] && bytes=$4 || bytes=$3
            read -ra options <<<"-q -t $threads$mask $2"
            sort_once "$2"
            row "$1 -t $threads$mask: summary" "$sorts" "$bytes" cst-build --summary "${options[@]}"
            row "$1 -t $threads$mask: frontier" "$sorts" "$bytes" partial-covers "${options[@]}"
            row "$1 -t $threads$mask: --best" "$sorts" "$bytes" partial-covers --best "${options[@]}"
            row "$1 -t $threads$mask: -a 1%" "$sorts" "$bytes" partial-covers -a 1% "${options[@]}"
        done
    done
}

# serial_share TOOL ARGUMENT...: notes it under the last row.
serial_share() {
    local shares
    shares=$("$1.serial" -q -t 8 "${@:2}" 2>&1 >/dev/null)
    note "$name" '% serial' "${shares% *}" 5
    note "$name" '% span' "${shares#* }" -
}

all_seeds() {
    sort_once "$2"
    row "$1: seeds --count" 0.8 14 seeds -q -t 2 --count "$2"
    row "$1: seeds -a 50%" 2.5 24 seeds -q -t 2 -a 50% -n 1 "$2"
}

e_coli() {
    local mkvtree='mkvtree -db ecoli.fa -dna -pl -tis -ois -suf -lcp -bwt'
    # These take a fifth of a second, and vary by a fifth from one run to the next.
    for _ in 1 2 3; do
        real_dna 'E. coli' ecoli - -
        all_seeds 'E. coli' ecoli
    done
    row 'E. coli: cst-runs' - - cst-runs -t 2 --min-period 10 ecoli
    row 'E. coli: vmatch -tandem' - - sh -c "$mkvtree && vmatch -tandem -l 10 ecoli.fa"
    sort_once ecoli
    row 'E. coli: --maximal' 0.5 - cst-build -t 2 --maximal --min-length 20 ecoli
    row 'E. coli: vmatch -l' - - sh -c "$mkvtree && vmatch -l 20 ecoli.fa"
    row 'E. coli: --top 1000' - - partial-covers -t 2 --top 1000 --min-length 20 ecoli
}

chromosome_x() {
    real_dna chrX chrx 5 3
    sort_once chrx
    row 'chrX from gzip: summary' 0.55 5 cst-build -q -t 2 --summary "$smalt/hs37chrXtrunc.fa.gz"
    row 'chrX as FASTA: summary' 0.45 5 cst-build -q -t 2 --summary chrx.fa
    serial_share cst-build --summary chrx.fa
    row 'chrX as FASTA, --mask N: frontier' 0.45 3 partial-covers -t 2 --mask N chrx.fa
    serial_share partial-covers --mask N chrx.fa
    sort_once chrx
    row 'chrX: node table' 0.9 - cst-build -q -t 2 chrx
    row 'chrX: index' 0.65 - cst-build -q -t 2 --index -o chrx.cst chrx
    note "$name" 'bytes stored' "$(size_of chrx.cst) / $symbols" 16
    row 'chrX index: 1 ovocc' 0.01 - ovocc "$pattern" chrx.cst
    row 'chrX index: 100k ovocc -b 1' 0.06 - ovocc -b 1 -f aca chrx.cst
    row 'chrX index: 100k cst-query' 0.25 - cst-query -f 12-mers chrx.cst
    row 'chrX: cst-runs' - - cst-runs -q -t 2 chrx
}

ranked_repeats() {
    local options=(-t 2 --mask N --min-length 20 chrx)
    sort_once chrx
    row 'chrX, 20 or more: --best' 0.15 1.5 partial-covers --best "${options[@]}"
    row 'chrX, 20 or more: --top 20' 0.3 2 partial-covers --top 20 "${options[@]}"
    row 'chrX, 20 or more: both strands' 0.27 2.5 partial-covers --best --both-strands "${options[@]}"
    row 'chrX: kmc' - - kmc -hp -t2 -k20 -fm -ci2 -cs1000000 -b -r chrx.fa kmers .
}

# against_seqkit NAME TARGET FILE PATTERN TOOL...: a row for seqkit, and then one for each tool.
against_seqkit() {
    local call words seqkit_seconds
    row "$1: seqkit locate" - - seqkit locate -j 2 -P -p "$4" "$3"
    seqkit_seconds=$seconds
    for call in "${@:5}"; do
        read -ra words <<<"$call"
        row "$1: $call" - - "${words[@]}" -q -t 2 "$4" "$3"
        note "$name" 'x seqkit' "$seconds / $seqkit_seconds" "$2"
    done
}

# These follow ranked_repeats, whose unit they keep.
scans() {
    against_seqkit chrX 0.6 chrx.fa $pattern 'cst-query --locate' ovocc
    row 'chrX: GANTC' 0.05 - cst-query -q -t 2 --locate --iupac --both-strands GANTC chrx.fa
    row 'chrX: GANTC, fuzznuc' - - fuzznuc -auto -stdout -complement -rformat excel -pattern GANTC chrx.fa
    row 'chrX: 1,000 20-mers' 0.15 - cst-query -q -t 2 --locate -f 20-mers chrx.fa
    sort_once pf
    against_seqkit reads 0.5 reads.fa GAATTC 'cst-query --locate'
    row 'reads: 1,000 20-mers' - - cst-query -q -t 2 --locate -f 20-mers reads.fa
}

short_records() {
    local best=(partial-covers -q -t 2 --best --min-length 6 -n 1)
    real_dna 'P. falc.' pf - -
    sort_once pf
    row 'P. falc.: 150-base reads' 0.5 - "${best[@]}" reads.fa
    note "$name" MB "$peak / 1e6" 64
    row 'P. falc.: 10k windows' 0.35 - "${best[@]}" --window 10k pf
    row 'P. falc.: -a 50% -n 1' 0.7 5 partial-covers -q -t 2 -a 50% -n 1 pf
    all_seeds 'P. falc.' pf
    sort_once illumina
    row 'Illumina reads: --join --top 5' - - partial-covers -t 2 --join --mask N --top 5 --min-length 18 "$illumina"
    sort_once proteins
    row 'proteins, from gzip' 1.5 - "${best[@]}" "$proteins"
}

# summary_and_growth FILE TARGET_SORTS TARGET_BYTES BYTES_A_SYMBOL OPTION...
summary_and_growth() {
    local short_seconds tenth=$(($(size_of "$1") / 10))
    prepare "$1.short" head -c $((tenth - tenth % 3)) "$1" # an ideograph has three bytes
    run cst-build -t 2 --summary "${@:5}" "$1.short"
    short_seconds=$seconds
    sort_once "$1"
    symbols="($symbols / $4)"
    row "$1: summary" "$2" "$3" cst-build -t 2 --summary "${@:5}" "$1"
    note "$name" growth "$seconds / $short_seconds" 14
}

other_alphabets() {
    summary_and_growth proteins 0.45 3.5 1
    row 'proteins: --best' 0.45 3.5 partial-covers -t 2 --best proteins
    summary_and_growth prose 0.65 4 1
    row 'prose: --best' 0.65 4 partial-covers -t 2 --best prose
    sort_once prose
    row 'prose: --top 20' 1.3 4 partial-covers -t 2 --top 20 --min-length 20 prose
    row 'prose: index' - - cst-build -t 2 --index prose
    row 'prose: seeds --count' - - seeds -t 2 --count prose
    summary_and_growth tokens - - "($(size_of tokens) / 5000000)" -F tokens
    summary_and_growth ideographs - - 3
}

# with_vmatch NAME FILE LENGTH OPTION...: the nearest job of vmatch, in the latest unit.
with_vmatch() {
    row "$1: vmatch" - - sh -c "mkvtree -db $2 -dna -pl -tis -ois -suf -lcp -bwt -sti1 -bck &&
        vmatch -l $3 ${*:4} -dbmaskmatch tolower $2 2>/dev/null"
}

masks() {
    local length
    sort_once ecoli
    row 'E. coli: cst-mask 20' - - cst-mask -t 2 --both-strands --min-length 20 --rewrite soft ecoli.fa
    with_vmatch 'E. coli, masked 20' ecoli.fa 20 -d -p
    sort_once chrx
    for length in 20 100; do
        row "chrX: cst-mask $length" 0.2 2 cst-mask -t 2 --mask N --both-strands --min-length $length chrx
    done
    with_vmatch 'chrX, masked 100' chrx.fa 100 -d -p
    for collection in viruses clones strains long-reads; do
        prepare_near_copies $collection
        sort_once $collection
        row "$collection: cst-mask 100" 0.5 - cst-mask -t 2 --join --mask N --min-length 100 $collection.fa
    done
    sort_once prose
    row 'prose: cst-mask 50' 0.5 - cst-mask -t 2 --min-length 50 prose
    prepare unary.10M generate unary 10000000
    sort_once ecoli
    symbols=10000000
    for length in 100 1M; do
        row "10 M of one letter: cst-mask $length" - - cst-mask -t 2 --min-length $length unary.10M
    done
}

# Nucleotides that are hard for the buckets.
long_ties() {
    sort_once aureus
    row 'five S. aureus: summary' 1.25 - cst-build -t 2 --summary aureus
    sort_once copy
    row 'E. coli with a copy: summary' 0.6 - cst-build -t 2 --summary copy
    for period in 171 50000; do
        prepare "tandem$period" generate tandem $period <ecoli
        sort_once ecoli
        row "tandem of $period: summary" 6 80 cst-build -t 2 --summary "tandem$period"
    done
}

# near_copies NAME BYTES, and the sorts of: BEST MAXIMAL SUMMARY FRONTIER TOP BOTH_STRANDS
near_copies() {
    local options=(-q -t 2 --join --mask N "$1.fa") long=(--min-length 20)
    prepare_near_copies "$1"
    sort_once "$1"
    row "$1: --best" "$3" "$2" partial-covers --best "${long[@]}" "${options[@]}"
    row "$1: --maximal" "$4" "$2" cst-build --maximal "${long[@]}" "${options[@]}"
    row "$1: summary" "$5" - cst-build --summary "${options[@]}"
    sort_once "$1"
    row "$1: frontier" "$6" - partial-covers "${long[@]}" "${options[@]}"
    row "$1: --top 20" "$7" - partial-covers --top 20 "${long[@]}" "${options[@]}"
    row "$1: both strands" "$8" - partial-covers --top 20 --both-strands "${long[@]}" "${options[@]}"
}

repetitive_dna() {
    for collection in viruses clones strains long-reads; do
        near_copies $collection 3 0.5 0.6 0.9 0.9 1.5 3
    done
    for satellite in higher-order monomeric short-arm; do
        near_copies $satellite - 1 1 1.3 - 3 6
    done
}

arrays() {
    local satellite
    sort_once chrx
    row 'chrX: cst-arrays' 0.12 1.5 cst-arrays -t 2 chrx.fa
    sort_once pf
    row 'P. falc.: cst-arrays of reads' - - cst-arrays -t 2 --min-length 30 reads.fa
    for satellite in higher-order monomeric short-arm; do
        prepare_near_copies $satellite
        sort_once $satellite
        row "$satellite: cst-arrays" 0.5 - cst-arrays -t 2 $satellite.fa
    done
    row 'short-arm: tantan' - - tantan -w 500 -f 4 short-arm.fa
    row "short-arm: TRF, for up to $trf_seconds s" - - \
        sh -c "timeout $trf_seconds trf short-arm.fa 2 7 7 80 10 50 2000 -h -ngs || true"
}

# periodic FAMILY NAME TARGET_SORTS TARGET_BYTES COMMAND...
periodic() {
    local short_seconds
    run "${@:5}" -t 2 "$1.short"
    short_seconds=$seconds symbols=5000000
    row "$1: $2" "$3" "$4" "${@:5}" -t 2 "$1.long"
    note "$name" growth "$seconds / $short_seconds" "${most_growth:-18}"
}

# Half of it is E. coli, so it starts in the buckets and has their worst ties and runs.
half_periodic() { head -c $(($2 / 2)) ecoli && generate "$1" $(($2 / 2)) | tr ab GT; }

periodic_dna() {
    for family in fibonacci thue-morse; do
        prepare "half-$family.short" half_periodic $family 500000
        prepare "half-$family.long" half_periodic $family 5000000
        sort_once ecoli
        periodic "half-$family" summary 6 80 cst-build --summary
        periodic "half-$family" '--top 20' - - partial-covers --top 20 --min-length 20
    done
}

periodic_families() {
    for family in $(generate); do
        prepare "$family.short" generate "$family" 500000
        prepare "$family.long" generate "$family" 5000000
        sort_once ecoli
        periodic "$family" summary 6 80 cst-build --summary
        periodic "$family" 'seeds --count' 6 80 seeds --count
        sort_once ecoli
        periodic "$family" 'seeds -a 97%' 6 80 seeds -a 97% -n 1
        periodic "$family" ovocc 6 80 ovocc -q --count aabaa
        periodic "$family" --index 6 80 cst-build --index
        sort_once ecoli
        periodic "$family" '--top 20' - - partial-covers --top 20 --min-length 20
        periodic "$family" --canonical - - cst-runs --canonical --both-strands
        periodic "$family" cst-mask - - cst-mask --min-length 1000
        most_growth=14 periodic "$family" cst-arrays - - cst-arrays
    done
    sort_once ecoli
    periodic unary --covers - - partial-covers --covers
    periodic fibonacci --all - - partial-covers --all
    periodic fibonacci --per-edge - - seeds --per-edge
    periodic fibonacci cst-runs - - cst-runs
    periodic fibonacci --squares - - cst-runs --squares
    periodic unary cst-query - - cst-query -q aabaa
    periodic unary '1,000 nested' - - cst-query -q -f nested
    periodic fibonacci --maximal - - cst-build --maximal
    periodic fibonacci --both-strands - - partial-covers --both-strands
    periodic_dna
}

ten_copies() {
    local short_seconds short_peak short_sort
    prepare copies generate copies 10 <chrx
    sort_once chrx
    run cst-build -q -t 2 --summary chrx
    short_seconds=$seconds short_peak=$peak short_sort=$sort_seconds
    sort_once copies
    row '10 x chrX: summary' - - cst-build -q -t 2 --summary copies
    note "$name" 'x chrX' "$seconds / 10 / $short_seconds" 1.5
    note "$name" 'memory x chrX' "$peak / 10 / $short_peak" 1.5
    note "$name" 'sort x chrX' "$sort_seconds / 10 / $short_sort" -
}

ten_variants() {
    local options=(-q -t 2 --join --mask N --min-length 20 ten.fa) best_seconds
    prepare ten.fa genomes ten <chrx
    sort_once chrx
    sort_seconds="(10 * $sort_seconds)" symbols=$((10 * symbols))
    row 'ten variants: --best' - - partial-covers --best "${options[@]}"
    note "$name" seconds "$seconds" -
    best_seconds=$seconds
    row 'ten variants: --top 20' - 2.5 partial-covers --top 20 "${options[@]}"
    note "$name" seconds "$seconds" -
    note "$name" 'x --best' "$seconds / $best_seconds" 2
}

# The arrays of a satellite region, without its flanks.
arrays_of() { near-copies "$1" <ecoli | tail -n 1 | cut -c "$2" | tr -d '\n'; }

# large_row NAME TARGET_GB FILE COMMAND...: the unit is the sort of chrX, scaled to the file.
large_row() {
    symbols=$(size_of "$3") sort_seconds="($chrx_sort * $symbols / $(size_of chrx))"
    row "$1" - - "${@:4}" "$3"
    note "$name" seconds "$seconds" -
    note "$name" GB "$peak / 1e9" "$2"
}

three_billion() {
    local covers=(partial-covers -q -t 2 --join --mask N --min-length 20) chrx_best best
    prepare higher-order.arrays arrays_of higher-order 300001-2900000
    prepare monomeric.arrays arrays_of monomeric 950001-3050000
    prepare short-arm.arrays arrays_of short-arm 700001-2900000
    prepare complete.fa genomes complete {higher-order,monomeric,short-arm}.arrays <chrx
    prepare many-clones.fa near-copies many-clones <ecoli
    sort_once chrx
    chrx_sort=$sort_seconds
    chrx_best=$(for _ in 1 2 3; do measure "${covers[@]}" --best chrx; done | sort -n | sed -n '2s/ .*//p')
    large_row 'complete genome: --best' 5 complete.fa "${covers[@]}" --best
    note "$name" 'x chrX' "$seconds / $symbols * $(size_of chrx) / $chrx_best" 1.8
    best=$seconds
    large_row 'complete genome: --top 20' 12 complete.fa "${covers[@]}" --top 20
    note "$name" 'x --best' "$seconds / $best" 3
    large_row 'complete genome: both strands' 10 complete.fa "${covers[@]}" --both-strands --top 10
    note "$name" 'x --best' "$seconds / $best" 4
    large_row 'complete genome: cst-mask' 8 complete.fa \
        cst-mask -q -t 2 --join --mask N --both-strands --min-length 100
    large_row 'complete genome: cst-arrays' - complete.fa cst-arrays -t 2
    large_row 'complete genome: cst-query' - complete.fa cst-query -q -t 2 --join --both-strands TTAGGG
    large_row '3 G of clones: --best' 10 many-clones.fa "${covers[@]}" --best
    note "$name" 'x --best' "$seconds / $best" 3
}

: >figures
if [ "$2" = bench-large ]; then
    round=1
    ten_copies
    ten_variants
    three_billion
else
    prepare pf one_line "$smalt/genome_1.fa.gz"
    prepare aureus one_line /usr/share/doc/ragout/examples/S.Aureus/references/*.fasta.gz
    prepare copy with_copy ecoli
    prepare proteins one_line "$proteins"
    prepare tokens words "$dictionary"
    prepare ideographs ideographs tokens
    prepare prose ascii_of "$dictionary"
    prepare reads.fa as_fasta pf 150 1
    prepare ecoli.fa as_fasta ecoli 70 0
    prepare chrx.fa as_fasta chrx 70 0
    prepare 12-mers twelve_mers chrx
    prepare 20-mers twenty_mers chrx
    prepare nested nested
    prepare illumina seqkit seq -s "$illumina"
    prepare aca repeated ACA
    for round in $(seq "$rounds"); do
        for part in ${PARTS:-e_coli chromosome_x ranked_repeats scans short_records other_alphabets \
            masks arrays long_ties repetitive_dna periodic_families}; do
            "$part"
        done
    done
fi
[ ! -t 2 ] || printf '\r\033[K' >&2
awk -f "$here/report.awk" figures
