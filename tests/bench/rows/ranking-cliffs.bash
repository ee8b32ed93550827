# The texts and options on which ranked repeats cost the most.
parts+=(hard_rankings)

# hard_ranking NAME FILE
hard_ranking() {
    local options=(-q -t 2 --join --mask N --min-length 20 "$2")
    unit "$1"
    row "$1: --top 20" 2 - partial-covers --top 20 "${options[@]}"
    row "$1: --top 5 --both-strands" 2.5 - partial-covers --top 5 --both-strands "${options[@]}"
}

hard_rankings() {
    hard_ranking illumina illumina.fq.gz
    for text in amplicons tailed young-1k young-10k young-100k; do
        hard_ranking $text $text.fa
    done
    unit chrx
    row 'chrX, any length: --top 20' 1.5 6 partial-covers -q -t 2 --genome --top 20 chrx.fa
    unit prose
    row 'prose, any length: --top 20' 2.5 6 partial-covers -q -t 2 --top 20 prose
}
