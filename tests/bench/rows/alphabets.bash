# Proteins, prose, tokens and ideographs.
parts+=(other_alphabets)

# summary_and_growth FILE TARGET_SORTS TARGET_BYTES SYMBOLS OPTION...
summary_and_growth() {
    unit "$1"
    with_symbols "$4"
    row "$1: summary" "$2" "$3" cst-build -t 2 --summary "${@:5}" "$1"
    growth 14 cst-build -t 2 --summary "${@:5}" "$1.short"
}

other_alphabets() {
    summary_and_growth proteins 0.45 3.5 "$(size_of proteins)"
    row 'proteins: --best' 0.45 3.5 partial-covers -t 2 --best proteins
    summary_and_growth prose 0.65 4 "$(size_of prose)"
    row 'prose: --best' 0.65 4 partial-covers -t 2 --best prose
    unit prose
    row 'prose: --top 20' 1.3 4 partial-covers -t 2 --top 20 --min-length 20 prose
    row 'prose: index' - - cst-build -t 2 --index prose
    row 'prose: seeds --count' - - seeds -t 2 --count prose
    summary_and_growth tokens - - 5000000 -F tokens
    summary_and_growth ideographs - - "$(size_of ideographs) / 3"
}
