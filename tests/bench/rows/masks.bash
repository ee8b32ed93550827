# cst-mask, beside vmatch.
parts+=(masks)

# with_vmatch NAME FILE LENGTH OPTION...: the nearest job of vmatch, in the latest unit.
with_vmatch() {
    row "$1: vmatch" - - sh -c "mkvtree -db $2 -dna -pl -tis -ois -suf -lcp -bwt -sti1 -bck &&
        vmatch -l $3 ${*:4} -dbmaskmatch tolower $2 2>/dev/null"
}

masks() {
    local length
    unit ecoli
    row 'E. coli: cst-mask 20' - - cst-mask -t 2 --both-strands --min-length 20 --rewrite soft ecoli.fa
    with_vmatch 'E. coli, masked 20' ecoli.fa 20 -d -p
    unit chrx
    for length in 20 100; do
        row "chrX: cst-mask $length" 0.2 2 cst-mask -t 2 --mask N --both-strands --min-length $length chrx
    done
    with_vmatch 'chrX, masked 100' chrx.fa 100 -d -p
    for collection in viruses clones strains long-reads; do
        unit $collection
        row "$collection: cst-mask 100" 0.5 - cst-mask -t 2 --join --mask N --min-length 100 $collection.fa
    done
    unit prose
    row 'prose: cst-mask 50' 0.5 - cst-mask -t 2 --min-length 50 prose
    unit ecoli
    with_symbols 10000000
    for length in 100 1M; do
        row "10 M of one letter: cst-mask $length" - - cst-mask -t 2 --min-length $length unary.10M
    done
}
