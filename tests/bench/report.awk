# From lines of ROW, QUANTITY, VALUE and TARGET to one line a row, of medians beside their targets.
BEGIN { FS = "\t" }

!($1 in quantities) { rows[++row_count] = $1 }
!(($1, $2) in count) { quantity[$1, ++quantities[$1]] = $2 }
{
    target[$1, $2] = $4
    for (at = ++count[$1, $2]; at > 1 && value[$1, $2, at - 1] > $3 + 0; at--)
        value[$1, $2, at] = value[$1, $2, at - 1]
    value[$1, $2, at] = $3 + 0
}

function cell(row, name,    n, median, text) {
    n = count[row, name]
    median = (value[row, name, int((n + 1) / 2)] + value[row, name, int(n / 2) + 1]) / 2
    text = sprintf(median < 0.1 ? "%.4f" : median < 10 ? "%.2f" : "%.1f", median)
    if (target[row, name] == "-")
        return text
    return text " (" target[row, name] ")" (median > target[row, name] + 0 ? " MISSED" : "")
}

END {
    printf "%-34s %-13s %s\n", "job", "sorts", "bytes a symbol"
    for (r = 1; r <= row_count; r++) {
        row = rows[r]
        line = sprintf("%-34s %-13s %-9s", row, cell(row, "sorts"), cell(row, "bytes"))
        for (q = 3; q <= quantities[row]; q++)
            line = line (q > 3 ? "\n" sprintf("%58s", "") : "") " " quantity[row, q] " " \
                cell(row, quantity[row, q])
        sub(/ +$/, "", line)
        print line
    }
}
