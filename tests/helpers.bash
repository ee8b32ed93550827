# Sourced by every test file. Each test runs in an empty directory of its own.
# shellcheck disable=SC2034

ROOT=$(cd "$BATS_TEST_DIRNAME/.." && pwd)
BUILD=${BUILD:-$ROOT/build}
PATH=$BUILD/bin:$BUILD/bench:$PATH
MOCK_SYSTEM=$BUILD/tests/mock-system.so
TEXT=aaabaabaabaaabaaaa
ANALYSERS=(cst-build partial-covers seeds 'ovocc ABA' 'cst-query ABA' cst-runs 'cst-mask --min-length 3' cst-arrays
    cst-unique 'cst-matches --min-length 3 --max-count 3')
E_COLI=/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz
P_FALCIPARUM=/usr/share/doc/smalt/test/data/genome_1.fa.gz
NANOPORE=/usr/share/doc/seqkit-examples/tests/nanopore.fq.gz

setup() {
    set -o pipefail
    SCRATCH=$(mktemp -d)
    cd "$SCRATCH" || return
}

teardown() {
    cd / && rm -rf "$SCRATCH"
}

# tool 'NAME OPTION...' ARGUMENT...: the first argument is split into words.
tool() {
    local words
    read -ra words <<<"$1"
    "${words[@]}" "${@:2}"
}

# prints COMMAND... -- ROW...: the output is these rows, with spaces for tabs and _ for
# spaces.
prints() {
    local command=()
    while [ "$1" != -- ]; do
        command+=("$1")
        shift
    done
    shift
    "${command[@]}" >"$SCRATCH/.got"
    { [ $# -eq 0 ] || printf '%s\n' "$@"; } | tr ' _' '\t ' >"$SCRATCH/.wanted"
    tr _ ' ' <"$SCRATCH/.got" | diff "$SCRATCH/.wanted" -
}

# ends STATUS GLOB COMMAND...: it ends so, with one line on standard error that holds the glob.
ends() {
    local status=0 message
    message=$("${@:3}" 2>&1 >/dev/null) || status=$?
    echo "${*:3}: status $status: $message"
    # shellcheck disable=SC2053
    [ "$status" -eq "$1" ] && [[ $message == *$2* && $message != *$'\n'* ]]
}

is_silent() {
    local message
    message=$("$@" 2>&1 >/dev/null) && echo "$message" && [ -z "$message" ]
}

# records COUNT LENGTH: a FASTA file of pieces of E. coli.
records() {
    zcat "$E_COLI" | sed 1d | tr -d '\n' | fold -w "$2" |
        awk -v count="$1" 'NR <= count { print ">r" NR; print }'
}

# The strings of an SVG picture, one a line.
strings_of() { xmllint --nonet --xpath '//*[local-name()="text"]' "$1" | sed 's/<[^>]*>//g; s/&lt;/</g; s/&gt;/>/g; s/&amp;/\&/g'; }
