# The worst cases: periodic words, and how the time grows with them.
parts+=(periodic_families)

# periodic FAMILY NAME TARGET_SORTS TARGET_BYTES COMMAND...
periodic() {
    with_symbols 5000000
    row "$1: $2" "$3" "$4" "${@:5}" -t 2 "$1.long"
    growth "${most_growth:-18}" "${@:5}" -t 2 "$1.short"
}

periodic_dna() {
    for family in fibonacci thue-morse; do
        unit ecoli
        periodic "half-$family" summary 6 80 cst-build --summary
        periodic "half-$family" '--top 20' - - partial-covers --top 20 --min-length 20
    done
}

periodic_families() {
    for family in $(generate); do
        unit ecoli
        periodic "$family" summary 6 80 cst-build --summary
        periodic "$family" 'seeds --count' 6 80 seeds --count
        unit ecoli
        periodic "$family" 'seeds -a 97%' 6 80 seeds -a 97% -n 1
        periodic "$family" ovocc 6 80 ovocc -q --count aabaa
        periodic "$family" --index 6 80 cst-build --index
        unit ecoli
        periodic "$family" '--top 20' - - partial-covers --top 20 --min-length 20
        periodic "$family" --canonical - - cst-runs --canonical --both-strands
        periodic "$family" cst-mask - - cst-mask --min-length 1000
        most_growth=14 periodic "$family" cst-arrays - - cst-arrays
        most_growth=14 periodic "$family" --by-family - - cst-arrays --by-family
    done
    unit ecoli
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
