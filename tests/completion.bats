#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

# bats file_tags=plain-build

@test "an interactive bash completes options, values and file names" {
    printf '>x\nACACGTGT\n' >'my genome.fa'
    printf 'x\t0\t4\n' >'some regions.bed'
    printf '%s\n' "source '$ROOT/cmd/options/completion.bash'" \
        $'cst-runs --can\t--format=fasta --regions=so\t--both\t--format=fastq\177a --out\tfirst my\t' \
        $'cst-runs -H --form\tto\t-w 1\t -s \'a a\' -o second' exit |
        TERM=dumb INPUTRC=/dev/null HISTFILE=/dev/null script -qec 'bash --norc -i' /dev/null
    prints cut -f 5,8 first -- 'window_end motif' '4 AC'
    prints cat second -- 'string 0 2 1 2.00 a'
}

# offers LINE WORD...: completion at the end of LINE offers these words.
offers() {
    COMP_LINE=$1 COMP_POINT=${#1}
    _cst_tools "${1%% *}" "${1##*[ =:]}"
    echo "$1: ${COMPREPLY[*]}"
    [ "${COMPREPLY[*]}" = "${*:2}" ]
}

@test "completion offers values however the option is written" {
    # shellcheck source=cmd/options/completion.bash
    source "$ROOT/cmd/options/completion.bash"
    for option in '--format ' --format= '--form ' '-F ' '-qF ' '-w 3 -HqF '; do
        offers "seeds ${option}fas" fasta fastq
    done
    offers 'seeds -qFto' -qFtokens
    offers 'seeds -oF fas'
    offers 'seeds --encoding utf-16b' UTF-16BE
    offers 'seeds --encoding ISO-10646/UCS' ISO-10646/UCS2 ISO-10646/UCS4
    offers 'seeds --encoding ISO_8859-1:19' 1987
    offers 'seeds --encoding NF_Z_62-010_(' 'NF_Z_62-010_\(1973\)'
    offers 'seeds --ignore' --ignore-case
    offers 'cst-mask --rewrite h' hard
    offers 'cst-arrays --word' --word-length --words
    offers 'cst-unique --sta' --starts
    offers 'cst-matches --once-per r' record
    complete -p cst-mask cst-arrays cst-matches cst-unique
}
