# cst-unique, on both strands of genomes and on its worst cases.
parts+=(unique unique_periodic)
large_parts+=(unique_large)

unique() {
    local genome=(cst-unique -t 2 --genome) collection
    unit chrx
    row 'chrX: cst-unique --by-length' 0.8 3 "${genome[@]}" --by-length chrx
    row 'chrX: cst-unique --length 100' 0.2 2 "${genome[@]}" --length 100 chrx
    row 'chrX: cst-unique --wig' - 3 "${genome[@]}" --wig chrx
    row 'chrX: cst-unique' - 3 "${genome[@]}" chrx
    for collection in strains higher-order; do
        unit $collection
        row "$collection: cst-unique --by-length" - - "${genome[@]}" --by-length $collection.fa
    done
    unit prose
    row 'prose: cst-unique --by-length' - - cst-unique -t 2 --by-length prose
}

# A million lengths should cost no more than a thousand, but for their rows.
unique_periodic() {
    for family in $(generate); do
        unit ecoli
        periodic "$family" 'cst-unique --by-length' - - cst-unique --by-length
        periodic "$family" 'cst-unique, 1M lengths' - - cst-unique --by-length --max-length 1M
    done
}

unique_large() {
    unit chrx
    large_row 'complete genome: cst-unique' 10 complete.fa cst-unique -q -t 2 --genome --by-length
}
