# The four largest texts, for make bench-large.
large_parts+=(ten_copies ten_variants three_billion)

ten_copies() {
    local short short_sort
    unit copies
    row '10 x chrX: summary' - - cst-build -q -t 2 --summary copies
    is_timed || return 0
    short_sort=$(measure sort-once chrx)
    short=$(measure cst-build -q -t 2 --summary chrx)
    note 'x chrX' "seconds / 10 / ${short% *}" 1.5
    note 'memory x chrX' "peak / 10 / ${short#* }" 1.5
    note 'sort x chrX' "sort / 10 / ${short_sort% *}" -
}

ten_variants() {
    local options=(-q -t 2 --join --mask N --min-length 20 ten.fa)
    unit chrx
    with_symbols "10 * $(size_of chrx)" 10
    row 'ten variants: --best' - - partial-covers --best "${options[@]}"
    note seconds seconds -
    row 'ten variants: --top 20' - 2.5 partial-covers --top 20 "${options[@]}"
    note seconds seconds -
    note 'x --best' "seconds / $(seconds_of 'ten variants: --best')" 2
}

# large_row NAME TARGET_GB FILE COMMAND...: the unit is the sort of chrX, scaled to the file.
large_row() {
    with_symbols "$(size_of "$3")" "$(size_of "$3") / $(size_of chrx)"
    row "$1" - - "${@:4}" "$3"
    note seconds seconds -
    note GB 'peak / 1e9' "$2"
}

three_billion() {
    local covers=(partial-covers -q -t 2 --join --mask N --min-length 20) chrx_best best
    unit chrx
    large_row 'complete genome: --best' 5 complete.fa "${covers[@]}" --best
    if is_timed; then
        chrx_best=$(for _ in 1 2 3; do measure "${covers[@]}" --best chrx; done | median 1)
        note 'x chrX' "seconds / symbols * $(size_of chrx) / $chrx_best" 1.8
    fi
    best=$(seconds_of 'complete genome: --best')
    large_row 'complete genome: --top 20' 12 complete.fa "${covers[@]}" --top 20
    note 'x --best' "seconds / $best" 3
    large_row 'complete genome: both strands' 10 complete.fa "${covers[@]}" --both-strands --top 10
    note 'x --best' "seconds / $best" 4
    large_row 'complete genome: cst-mask' 8 complete.fa \
        cst-mask -q -t 2 --join --mask N --both-strands --min-length 100
    large_row 'complete genome: cst-arrays' - complete.fa cst-arrays -t 2
    large_row 'complete genome: --by-family' 5 complete.fa cst-arrays -t 2 --by-family
    large_row 'complete genome: cst-query' - complete.fa cst-query -q -t 2 --join --both-strands TTAGGG
    large_row '3 G of clones: --best' 10 many-clones.fa "${covers[@]}" --best
    note 'x --best' "seconds / $best" 3
}
