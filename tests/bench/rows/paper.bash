# The paper's experiment: the tree and all seeds, on the linear path and on the default one.
parts+=(paper)

# per_symbol NAME WORD EXPONENT COMMAND...: what the command takes for each symbol of a word of
# 2^EXPONENT, beyond what it takes for a word of 16, which is the start of the process.
per_symbol() {
    local start
    with_symbols $((1 << $3))
    start_row "$2 2^$3: $1" measure_repeatedly "${@:4}" "$2.$3"
    is_timed || return 0
    start=$(least_microseconds=40000 measure_repeatedly "${@:4}" "$2.4")
    note ns "1e9 * (seconds - ${start% *}) / symbols" -
    note bytes "(peak - ${start#* }) / symbols" -
}

paper() {
    local word exponent
    for word in fibonacci thue-morse random; do
        for exponent in 16 20 24; do
            per_symbol 'tree, linear' $word $exponent cst-build -t 1 --summary --sorter linear
            per_symbol 'tree, default' $word $exponent cst-build -t 1 --summary
            per_symbol 'seeds, linear' $word $exponent seeds -t 1 --count --sorter linear
            per_symbol 'seeds, default' $word $exponent seeds -t 1 --count
        done
    done
}
