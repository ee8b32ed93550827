# From lines of ROW, QUANTITY, VALUE and TARGET to one line a row, of medians beside their targets.
# With `compares`, the values are ratios to a baseline, and their geometric means come last.
BEGIN { FS = "\t" }

!($1 in quantities) { rows[++row_count] = $1 }
!(($1, $2) in count) { quantity[$1, ++quantities[$1]] = $2 }
{
    target[$1, $2] = $4
    for (at = ++count[$1, $2]; at > 1 && value[$1, $2, at - 1] > $3 + 0; at--)
        value[$1, $2, at] = value[$1, $2, at - 1]
    value[$1, $2, at] = $3 + 0
}

function median_of(row, name,    n) {
    n = count[row, name]
    return (value[row, name, int((n + 1) / 2)] + value[row, name, int(n / 2) + 1]) / 2
}

function cell(row, name,    median, text) {
    if (!((row, name) in target))
        return ""
    median = median_of(row, name)
    text = sprintf(median < 0.1 ? "%.4f" : median < 10 ? "%.2f" : "%.1f", median)
    if (target[row, name] == "-")
        return text
    return text " (" target[row, name] ")" (median > target[row, name] + 0 ? " MISSED" : "")
}

# The first quantity of a row is its time. Each change of its unit gets a heading.
function print_figures(row,    line, q) {
    if (quantity[row, 1] != unit) {
        unit = quantity[row, 1]
        printf "%-34s %-13s %s\n", "job", unit == "ns" ? "ns a symbol" : unit, "bytes a symbol"
    }
    line = sprintf("%-34s %-13s %-9s", row, cell(row, unit), cell(row, "bytes"))
    for (q = 3; q <= quantities[row]; q++)
        line = line (q > 3 ? "\n" sprintf("%58s", "") : "") " " quantity[row, q] " " \
            cell(row, quantity[row, q])
    sub(/ +$/, "", line)
    print line
}

function print_ratios(row,    pairs) {
    if ((row, "skipped") in count) {
        printf "%-40s the baseline cannot run it\n", row
        return
    }
    pairs = count[row, "time"]
    printf "%-40s %-6.3f %-6.3f %5d  %.2f to %.2f\n", row, median_of(row, "time"),
        median_of(row, "memory"), pairs, value[row, "time", 1], value[row, "time", pairs]
    log_time += log(median_of(row, "time"))
    log_memory += log(median_of(row, "memory"))
    compared++
}

END {
    if (compares && row_count)
        printf "%-40s %-6s %-6s %s  %s\n", "job, over the baseline", "time", "memory", "pairs", "times"
    for (r = 1; r <= row_count; r++)
        if (compares)
            print_ratios(rows[r])
        else
            print_figures(rows[r])
    if (compared)
        printf "%-40s %-6.3f %.3f\n", "geometric mean of " compared, exp(log_time / compared),
            exp(log_memory / compared)
    if (!row_count)
        print "No row was timed."
}
