#!/usr/bin/env bash
# Checks rows across position 2^31 and beyond it. Usage: check-large.sh BUILD_DIR
set -euo pipefail
# shellcheck source=tests/bench/data.bash
source "$(dirname "$0")/data.bash"

# As genomes.c plants them.
border=$((1 << 31)) copy=2700000 short_run=220000 long_run=2800000
first=$((border - 1000000))
second=$((first + copy + 1))
third=$((second + copy + 1))

planted() { genomes planted <chrx | "$@" -H --mask N; }
runs_in() { cst-build -H --mask N --summary "$@" | cut -f 7; }

# expect WHAT ROW...: standard input is these rows, with spaces for tabs.
expect() {
    diff <(printf '%s\n' "${@:2}" | tr ' ' '\t') -
    echo "ok: $1"
}

# The long run covers most where a whole number of periods is left over.
length=$((long_run - (long_run - copy - 1) / 7 * 7))
planted partial-covers --min-length $copy | cut -f 2-6 | expect 'the copy' \
    "$first $((first + copy)) $copy 2 $((2 * copy))"
planted partial-covers --best --min-length $((copy + 1)) -n 1 | cut -f 2-6 | expect 'the run' \
    "$third $((third + length)) $length $(((long_run - length) / 7 + 1)) $long_run"

length=$((long_run - (long_run - copy) / 7 * 7))
planted partial-covers --top 2 --min-length $copy | cut -f 2-6 | expect 'the ranking' \
    "$first $((first + copy)) $copy 2 $((2 * copy))" \
    "$third $((third + length)) $length $(((long_run - length) / 7 + 1)) $long_run"

# An inverted copy is a repeat only on both strands. The one near the start has its second
# occurrence near the end of the other strand, beyond position 2^32.
at_ends=2600000 at_start=2500000 start=$((border + 1000000))
genomes inverted <chrx | partial-covers -H --mask N --both-strands --top 3 --min-length 2M |
    cut -f 2-6 | expect 'inverted copies' "$start $((start + copy)) $copy 2 $((2 * copy))" \
    "0 $at_ends $at_ends 2 $((2 * at_ends))" \
    "$((at_ends + 1)) $((at_ends + 1 + at_start)) $at_start 2 $((2 * at_start))"

# A palindrome of 100 M occurs 22 times on each strand, and so covers 4,400,000,000 positions.
{ genomes palindromes <chrx | partial-covers --mask N --both-strands --best --min-length 100 2>&1 || true; } |
    grep -c 'a count or a coverage of over 4,294,967,295' | expect 'a coverage beyond 32 bits' 1

# Bases at random, then an exact copy, and an inverted one. Their lcps do not fit in a leaf.
huge=600000000
genomes huge-copies <chrx | partial-covers -H --mask N --both-strands --best --min-length 100 |
    cut -f 2-6 | expect 'a copy of 600 M' "0 $huge $huge 3 $((3 * huge))"

# The run has one node of each length that repeats.
planted cst-build --min-length $copy -w 1 |
    awk -v OFS='\t' -v copy=$copy -v deepest=$((long_run - 7)) '
        $8 == 2 * copy || $4 == deepest { print $2, $3, $4, $6, $7, $8 }
        END { print NR }' | sort -n | expect 'the node table' \
    $((1 + long_run - 7 - copy + 1)) \
    "$first $((first + copy)) $copy 2 2 $((2 * copy))" \
    "$third $((third + long_run - 7)) $((long_run - 7)) 2 1 $long_run"

start=$((border - short_run / 2))
planted cst-runs --min-length 100k | cut -f 2-4 | expect 'the runs' \
    "$start $((start + short_run)) 11" \
    "$((start + copy + 1)) $((start + copy + 1 + short_run)) 11" \
    "$third $((third + long_run)) 7"

planted cst-mask --both-strands --min-length 2M | cut -f 2,3 | expect 'the repeated stretches' \
    "$first $((first + copy))" "$second $((second + copy))" "$third $((third + long_run))"
planted cst-arrays --min-length 2M | cut -f 2-4 | expect 'an array' "$third $((third + long_run)) 7"

# One record of 4.3 G is streamed, as the input and as the reference. Only its end is E. coli.
beyond_32_bits() { echo '>long' && head -c $gap /dev/zero | tr '\0' N && cat ecoli; }
gap=4300000000 end=$((4300000000 + $(wc -c <ecoli)))
beyond_32_bits | cst-mask -H --genome --min-length 31 --against ecoli | cut -f 2,3 |
    expect 'a streamed input' "$gap $end"
beyond_32_bits | cst-mask -H --genome --min-length 31 --against - --by-file ecoli | cut -f 6 |
    expect 'a streamed reference' 1.0000
beyond_32_bits | cst-mask --genome --min-length 31 --against ecoli --rewrite soft --verbatim |
    cksum | cut -d ' ' -f 1 | expect 'a streamed rewrite' "$(beyond_32_bits | tr ACGT acgt | cksum | cut -d ' ' -f 1)"

planted cst-query --locate --both-strands GAGTCAACGTTGAGTCAACGTTC | cut -f 2,4 | expect 'a pattern' \
    "$((start - 1)) -" "$((start + copy)) -"
{ planted cst-query -f <(seq 1001) 2>&1 || true; } | grep -c 'more than 1,000 patterns' |
    expect 'the limit on patterns' 1

# A variant has the runs of the chromosome or of its differences, and no repeat covers more than the
# commonest base.
runs=$((24 * $(runs_in chrx) + 9 * $(genomes differences <chrx | runs_in)))
runs=$((runs + $(genomes plants <chrx | runs_in)))
commonest=$(for base in A C G T; do genomes planted <chrx | tr -cd $base | wc -c; done | sort -n | tail -n 1)
planted cst-build --summary | cut -f 4,7,8 | expect 'the summary' "4 $runs $commonest"
