# The tree, covers and seeds of real genomes and reads.
parts+=(e_coli chromosome_x ranked_repeats short_records long_ties)

# real_dna NAME FILE BYTES_UNMASKED BYTES_MASKED
real_dna() {
    local threads mask sorts bytes options
    for threads in 2 1; do
        [ $threads = 1 ] && sorts=0.8 || sorts=0.45
        for mask in '' ' --mask N'; do
            [ -n "$mask" ] && bytes=$4 || bytes=$3
            read -ra options <<<"-q -t $threads$mask $2"
            unit "$2"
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
    is_timed || return 0
    shares=$("$1.serial" -q -t 8 "${@:2}" 2>&1 >/dev/null)
    note '% serial' "${shares% *}" 5
    note '% span' "${shares#* }" -
}

all_seeds() {
    unit "$2"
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
    unit ecoli
    row 'E. coli: --maximal' 0.5 - cst-build -t 2 --maximal --min-length 20 ecoli
    row 'E. coli: vmatch -l' - - sh -c "$mkvtree && vmatch -l 20 ecoli.fa"
    row 'E. coli: --top 1000' - - partial-covers -t 2 --top 1000 --min-length 20 ecoli
}

index_chrx() { [ chrx.cst -nt "$(command -v cst-build)" ] || cst-build -q --index -o chrx.cst chrx; }

# Is `row` for a command that reads the index of chrX, whose own row may have been left out.
index_row() {
    ! is_chosen "$1" || in_each_build index_chrx
    row "$@"
}

chromosome_x() {
    real_dna chrX chrx 5 3
    unit chrx
    row 'chrX from gzip: summary' 0.55 5 cst-build -q -t 2 --summary chrx.fa.gz
    row 'chrX as FASTA: summary' 0.45 5 cst-build -q -t 2 --summary chrx.fa
    serial_share cst-build --summary chrx.fa
    row 'chrX as FASTA, --mask N: frontier' 0.45 3 partial-covers -t 2 --mask N chrx.fa
    serial_share partial-covers --mask N chrx.fa
    unit chrx
    row 'chrX: node table' 0.9 - cst-build -q -t 2 chrx
    row 'chrX: index' 0.65 - cst-build -q -t 2 --index -o chrx.cst chrx
    ! is_timed || note 'bytes stored' "$(size_of chrx.cst) / symbols" 16
    index_row 'chrX index: 1 ovocc' 0.01 - ovocc CACACACACACACACACACA chrx.cst
    index_row 'chrX index: 100k ovocc -b 1' 0.06 - ovocc -b 1 -f aca chrx.cst
    index_row 'chrX index: 100k cst-query' 0.25 - cst-query -f 12-mers chrx.cst
    row 'chrX: cst-runs' - - cst-runs -q -t 2 chrx
}

ranked_repeats() {
    local options=(-t 2 --mask N --min-length 20 chrx)
    unit chrx
    row 'chrX, 20 or more: --best' 0.15 1.5 partial-covers --best "${options[@]}"
    row 'chrX, 20 or more: --top 20' 0.3 2 partial-covers --top 20 "${options[@]}"
    row 'chrX, 20 or more: both strands' 0.27 2.5 partial-covers --best --both-strands "${options[@]}"
    row 'chrX: kmc' - - kmc -hp -t2 -k20 -fm -ci2 -cs1000000 -b -r chrx.fa kmers .
}

short_records() {
    local best=(partial-covers -q -t 2 --best --min-length 6 -n 1)
    real_dna 'P. falc.' pf - -
    unit pf
    row 'P. falc.: 150-base reads' 0.5 - "${best[@]}" reads.fa
    note MB 'peak / 1e6' 64
    row 'P. falc.: 10k windows' 0.35 - "${best[@]}" --window 10k pf
    row 'P. falc.: -a 50% -n 1' 0.7 5 partial-covers -q -t 2 -a 50% -n 1 pf
    all_seeds 'P. falc.' pf
    unit illumina
    row 'Illumina reads: --join --top 5' - - partial-covers -t 2 --join --mask N --top 5 --min-length 18 illumina.fq.gz
    unit proteins
    row 'proteins, from gzip' 1.5 - "${best[@]}" proteins.fa.gz
}

# Nucleotides that are hard for the buckets.
long_ties() {
    unit aureus
    row 'five S. aureus: summary' 1.25 - cst-build -t 2 --summary aureus
    unit copy
    row 'E. coli with a copy: summary' 0.6 - cst-build -t 2 --summary copy
    for period in 171 50000; do
        unit ecoli
        row "tandem of $period: summary" 6 80 cst-build -t 2 --summary "tandem$period"
    done
}
