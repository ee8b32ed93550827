# Short reads and young satellites, on which the buckets have the most to do.
parts+=(hard_ties)

# hard_tie NAME FILE
hard_tie() {
    local options=(-q -t 2 --join --mask N --min-length 20 "$2")
    unit "$1"
    row "$1: --best" 1 4 partial-covers --best "${options[@]}"
    row "$1: cst-mask 20" 1 4 cst-mask "${options[@]}"
}

hard_ties() {
    hard_tie illumina illumina.fq.gz
    for text in amplicons tailed young-{1,10,100}k; do
        hard_tie "$text" "$text.fa"
    done
}
