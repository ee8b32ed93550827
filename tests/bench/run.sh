#!/usr/bin/env bash
# The benchmark that cst-bench(7) describes. Usage: run.sh BUILD_DIR bench|bench-large
set -euo pipefail
export LC_ALL=C

here=$(cd "$(dirname "$0")" && pwd)
build=$(cd "$1" && pwd)
PATH=$build/bin:$build/bench:$PATH
rounds=${ROUNDS:-3}
mkdir -p "$build/bench/data"
cd "$build/bench/data"

smalt=/usr/share/doc/smalt/test/data
proteins=/usr/share/doc/mmseqs2/example-data/DB.fasta.gz

# Makes the file $1 from the output of the rest, unless it is there.
prepare() {
    local file=$1
    shift
    [ -e "$file" ] || { "$@" >"$file.part" && mv "$file.part" "$file"; }
}

one_line() { zcat "$1" | grep -v '>' | tr -d '\n' | tr '[:lower:]' '[:upper:]'; }
as_fasta() { fold -w "$2" "$1" | awk -v each="$3" 'each || NR == 1 { print ">s" NR } 1'; }
words() { zcat "$1" | iconv -f CP1252 -t UTF-8 | awk '{ for (i = 1; i <= NF; i++) if (n++ < 5e6) print $i }'; }
twelve_mers() { fold -w 12 "$1" | awk '!/N/ && NR % 50 == 0 && n++ < 1e5'; }
repeated() { awk -v line="$1" 'BEGIN { while (n++ < 1e5) print line }'; }
size_of() { wc -c <"$1"; }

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

summaries() {
    row "$1: summary, 1 thread" 1.8 11 cst-build -q -t 1 --summary "$2"
    sort_once "$2"
    row "$1: summary" 1.3 11 cst-build -q -t 2 --summary "$2"
}

all_seeds() {
    row "$1: seeds --count" 2.5 24 seeds -q -t 2 --count "$2"
    row "$1: seeds -a 50%" 2.5 24 seeds -q -t 2 -a 50% -n 1 "$2"
}

e_coli() {
    # These take half a second, and vary by a fifth from one run to the next.
    for _ in 1 2 3 4 5; do
        sort_once ecoli
        summaries 'E. coli' ecoli
    done
    all_seeds 'E. coli' ecoli
    row 'E. coli: cst-runs' - - cst-runs -t 2 --min-period 10 ecoli
    row 'E. coli: mkvtree, vmatch' - - sh -c \
        'mkvtree -db ecoli.fa -dna -pl -tis -ois -suf -lcp -bwt && vmatch -tandem -l 10 ecoli.fa'
    sort_once ecoli
    symbols=5000000
    row 'tokens: summary' 5 40 cst-build -t 2 --summary -F tokens words
}

chromosome_x() {
    local pattern=CACACACACACACACACACA summary_seconds
    sort_once chrx
    summaries chrX chrx
    summary_seconds=$seconds
    row 'chrX: node table' - - cst-build -q -t 2 chrx
    note "$name" 'sorts added' "($seconds - $summary_seconds) / $sort_seconds" 1
    row 'chrX: index' 3 - cst-build -q -t 2 --index -o chrx.cst chrx
    note "$name" 'bytes stored' "$(size_of chrx.cst) / $symbols" 16
    row 'chrX index: 1 ovocc' 0.01 - ovocc "$pattern" chrx.cst
    row 'chrX: seqkit locate, awk' - - sh -c "seqkit locate -j 2 -P --bed -p $pattern chrx.fa |
        awk '\$2 < end { print start, \$2 } { start = \$2; end = \$3 }'"
    row 'chrX index: 100k ovocc -b 1' 0.06 - ovocc -b 1 -f aca chrx.cst
    row 'chrX index: 100k cst-query' 0.25 - cst-query -f 12-mers chrx.cst
    row 'chrX: cst-runs' - - cst-runs -q -t 2 chrx
}

short_records() {
    local best=(partial-covers -q -t 2 --best --min-length 6 -n 1)
    sort_once pf
    row 'P. falc.: 150-base reads' 1.2 - "${best[@]}" reads.fa
    note "$name" MB "$peak / 1e6" 64
    row 'P. falc.: 10k windows' 1.2 - "${best[@]}" --window 10k pf
    all_seeds 'P. falc.' pf
    sort_once proteins
    row 'proteins, from gzip' 1.5 - "${best[@]}" "$proteins"
}

# periodic FAMILY NAME TARGET_SORTS TARGET_BYTES COMMAND...
periodic() {
    local short_seconds
    run "${@:5}" -t 2 "$1.short"
    short_seconds=$seconds symbols=5000000
    row "$1: $2" "$3" "$4" "${@:5}" -t 2 "$1.long"
    note "$name" growth "$seconds / $short_seconds" 18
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
        periodic "$family" ovocc 6 80 ovocc --count aabaa
    done
    sort_once ecoli
    periodic unary --covers - - partial-covers --covers
    periodic fibonacci --all - - partial-covers --all
    periodic fibonacci --per-edge - - seeds --per-edge
    periodic fibonacci cst-runs - - cst-runs
    periodic fibonacci --squares - - cst-runs --squares
    periodic unary cst-query - - cst-query aabaa
}

ten_copies() {
    local short_seconds short_peak short_sort
    prepare copies generate copies 10 <chrx
    sort_once chrx
    run cst-build -q -t 2 --summary chrx
    short_seconds=$seconds short_peak=$peak short_sort=$sort_seconds
    sort_once copies
    row '10 x chrX: summary' - - cst-build -q -t 2 --summary copies
    note "$name" 'time against chrX' "$seconds / 10 / $short_seconds" 1.5
    note "$name" 'memory against chrX' "$peak / 10 / $short_peak" 1.5
    note "$name" 'sort against chrX' "$sort_seconds / 10 / $short_sort" -
}

: >figures
prepare chrx one_line "$smalt/hs37chrXtrunc.fa.gz"
if [ "$2" = bench-large ]; then
    round=1
    ten_copies
else
    prepare ecoli one_line /usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz
    prepare pf one_line "$smalt/genome_1.fa.gz"
    prepare proteins one_line "$proteins"
    prepare words words /usr/share/dictd/gcide.dict.dz
    prepare reads.fa as_fasta pf 150 1
    prepare ecoli.fa as_fasta ecoli 70 0
    prepare chrx.fa as_fasta chrx 70 0
    prepare 12-mers twelve_mers chrx
    prepare aca repeated ACA
    for round in $(seq "$rounds"); do
        e_coli
        chromosome_x
        short_records
        periodic_families
    done
fi
[ ! -t 2 ] || printf '\r\033[K' >&2
awk -f "$here/report.awk" figures
