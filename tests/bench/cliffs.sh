#!/usr/bin/env bash
# Looks for cliffs, as cst-bench(7) describes: times each job on each shape of text, at two sizes
# ten times apart. Usage: [SIZE=BYTES] [ROWS=REGEX] cliffs.sh BUILD_DIR
set -eu
here=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=tests/bench/data.bash
source "$here/data.bash"
# shellcheck source=tests/bench/texts.bash
source "$here/texts.bash"

size=${SIZE:-500000}
most_seconds=$((1 + size / 250000)) # after which a job is stopped
listed=25

# TEXT stands for the text's file. The patterns are factors of the text.
jobs=(
    'cst-build --summary'
    'cst-build --summary --join'
    'cst-build --index'
    'cst-runs --min-length 12'
    'cst-arrays'
    'seeds --shortest'
    'partial-covers --alpha 50%'
    'partial-covers --best --window 1k'
    'partial-covers --join --top 20 --min-length 20'
    'partial-covers --join --top 20 --min-length 20 --spread'
    'cst-mask --join --min-length 20 --keep-first'
    'cst-mask --join --min-length 20 --min-records 2'
    'cst-mask --min-length 20 --against TEXT'
    'cst-mask --join --min-length 20 --min-files 100% --by-file'
    'cst-matches --join --min-length 30 --max-count 10'
    'cst-unique --join --by-length'
    'cst-unique --join --length 20 --by-file'
    'cst-query --min-count 1 -f patterns'
    'cst-query --min-count 1 --by-file -f patterns'
    'ovocc --count --min-count 1 --window 1k -f patterns'
    'partial-covers --genome --top 5 --min-length 20'
    'cst-mask --genome --min-length 31 --against TEXT'
    'cst-matches --genome --min-length 30 --once-per record'
    'cst-unique --genome --by-length'
    'cst-query --min-count 1 --iupac --both-strands -f patterns'
)

# ---- The shapes. Each writes about $1 bytes, and takes its own arguments after that. ----

bases() { head -c "$1" ecoli; }
family() { generate "$2" "$1" | tr ab GT; }
tandem() { bases "$1" | generate tandem "$2"; }
in_records() { "${@:3}" "$1" | fold -w "$2" | awk '{ print ">s" NR "\n" $0 }'; }
with_gaps() { bases "$1" | sed -E "s/(.{$2})./\1N/g"; }
with_mirror() { bases $(($1 / 2)) && bases $(($1 / 2)) | rev | tr ACGT TGCA; }
with_tails() { bases $(($1 / 3)) | fold -w 50 | awk '{ printf "%s%0100d", $0, 0 }' | tr 0 A; }
empty_records() { awk -v size="$1" 'BEGIN { while (n++ < size / 10) print ">s" n (n % 9 ? "" : "\nACGT") }'; }
english() { head -c "$1" prose; }
chinese_lines() { english "$1" | ideographs - | fold -b -w 150 | head -n $(($1 / 150)); }
new_words() { vocabulary $(($1 / 8)); }
log_lines() { awk -v size="$1" 'BEGIN { while (n++ < size / 50) printf "%06d GET /item/%03d HTTP/1.1 200 from 10.0.0.%d\n", n, n * n % 997, n % 7 }'; }

# Copies of the first $2 bases, each with one base in $3 changed.
copies() {
    bases "$2" | awk -v size="$1" -v rate="$3" '{
        for (n = 0; n < size; n++)
            printf "%s", rand() * rate < 1 ? substr("ACGT", 1 + rand() * 4, 1) : substr($0, n % length + 1, 1) }'
}
copy_records() { copies "$@" | fold -w "$2" | awk '{ print ">s" NR "\n" $0 }'; }
two_copies() { copy_records "$1" $(($1 / 2)) 10000; }

# The name of a shape, its options, and how it is made. A shape without options is DNA.
shapes=(
    'bacterium||bases'
    'tandem of 171||tandem 171'
    'satellite||copies 171 100'
    'young satellite||copies 2052 10000'
    'two near copies||two_copies'
    'amplicons||copy_records 250 300'
    'equal reads||copy_records 100 1e9'
    'reads||in_records 150 bases'
    'tailed reads||in_records 150 with_tails'
    'tiny records||in_records 8 bases'
    'empty records||empty_records'
    'hairpin||with_mirror'
    'many N||with_gaps 25'
    'many files||in_records 500 bases'
    'many files of copies||copy_records 500 300'
    'masked letters|--format text --mask e|english'
    'prose|--format text|english'
    'lines of prose|--format lines|english'
    'lines of words|--format lines --words|english'
    'lines of a log|--format lines|log_lines'
    'lines of Chinese|--format lines|chinese_lines'
    'new words|--format tokens|new_words'
    'integers|--format u16|english'
)
for name in $(generate); do
    shapes+=("$name||family $name")
done

# Makes the text of the current shape in a folder, with its patterns and the list of its files.
make_text() {
    mkdir -p "$1"
    "${maker[0]}" "$2" "${maker[@]:1}" >"$1/text"
    cd "$1"
    echo text >files
    if [[ $shape == 'many files'* ]]; then
        rm -rf text.d && cp text text.fa && split_records text
        printf '%s\n' text.d/* >files
    fi
    if [[ $option_words == *u16 ]]; then od -v -An -tu2 -w12 text; else grep -av '^>' text | fold -b -w 12; fi |
        awk 'NR % 5 == 1 && length > 5 && /[^ \t]/ && !/[\\>]/ && !seen[$0]++' >patterns
    cd "$OLDPWD"
}

# Prints the processor seconds of a command in a folder, its status, and the bytes of its output.
processor_time() (
    local TIMEFORMAT='%U %S' status=0
    cd "$1"
    ulimit -c 0 -t "$most_seconds"
    { time "${@:2}" >output 2>errors || status=$?; } 2>timing
    tail -n 1 timing | awk -v rest="$status\t$(size_of output)" '{ print $1 + $2 "\t" rest }'
)

time_job() {
    local words
    read -ra words <<<"${1//TEXT/text} -q -t 2 --files-from files"
    [ ! -t 2 ] || printf '\r\033[K%s: %s' "$shape" "$1" >&2
    printf '%s\t' "$shape: $1" "$(processor_time cliffs/short "${words[@]}" "${options[@]}")" \
        "$(processor_time cliffs/long "${words[@]}" "${options[@]}")"
    echo "$sort_seconds"
}

# worst TITLE COLUMN
worst() {
    printf '\n%s\n%8s %7s %7s\n' "$1" sorts growth output
    sort -t $'\t' -k "$2,$2gr" cliffs/ratios | head -n $listed |
        awk -F '\t' '{ printf "%8.1f %7.1f %7.1f  %s\n", $1, $2, $3, $4 }'
}

prepare prose ascii_of "$dictionary"
mkdir -p cliffs
bases "$size" >cliffs/bases
# A sort of periodic text takes next to no time, so none counts as less than one of a bacterium.
least_sort=$(processor_time cliffs sort-once bases | cut -f 1)
for entry in "${shapes[@]}"; do
    IFS='|' read -r shape option_words maker_words <<<"$entry"
    chosen=()
    for job in "${jobs[@]}"; do
        [[ $job == *--genome* || $job == *--iupac* ]] && [ -n "$option_words" ] && continue
        [[ ! "$shape: $job" =~ ${ROWS:-} ]] || chosen+=("$job")
    done
    ((${#chosen[@]})) || continue
    read -ra options <<<"$option_words"
    read -ra maker <<<"$maker_words"
    make_text cliffs/short $((size / 10))
    make_text cliffs/long "$size"
    sort_seconds=$({ echo "$least_sort" && processor_time cliffs/long sort-once text; } | cut -f 1 | sort -g | tail -n 1)
    for job in "${chosen[@]}"; do time_job "$job"; done
done >cliffs/times
[ ! -t 2 ] || printf '\r\033[K' >&2

# A status above 128 is the signal of the time limit, or of a crash. Times under 5 ms are noise.
awk -F '\t' -v OFS='\t' -v size="$size" '$6 == 0 || $6 > 128 {
    print $5 / $8, $5 / ($2 > 0.005 ? $2 : 0.005), $7 / size, $1 ($6 ? " (stopped by signal " $6 - 128 ")" : "")
}' cliffs/times >cliffs/ratios
worst 'The most sorts' 1
worst 'The steepest growth, for ten times the text' 2
printf '\nRefused\n'
awk -F '\t' '$6 > 0 && $6 <= 128 { print "  " $1 }' cliffs/times
