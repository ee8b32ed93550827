# Collections and satellites, whose copies differ a little.
parts+=(repetitive_dna)

# near_copies NAME BYTES, and the sorts of: BEST MAXIMAL SUMMARY FRONTIER TOP BOTH_STRANDS
near_copies() {
    local options=(-q -t 2 --join --mask N "$1.fa") long=(--min-length 20)
    unit "$1"
    row "$1: --best" "$3" "$2" partial-covers --best "${long[@]}" "${options[@]}"
    row "$1: --maximal" "$4" "$2" cst-build --maximal "${long[@]}" "${options[@]}"
    row "$1: summary" "$5" - cst-build --summary "${options[@]}"
    unit "$1"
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
