# Scans for patterns, without an index.
parts+=(scans)

# against_seqkit NAME TARGET FILE PATTERN TOOL...: a row for seqkit, and then one for each tool.
against_seqkit() {
    local call words
    row "$1: seqkit locate" - - seqkit locate -j 2 -P -p "$4" "$3"
    for call in "${@:5}"; do
        read -ra words <<<"$call"
        row "$1: $call" - - "${words[@]}" -q -t 2 "$4" "$3"
        note 'x seqkit' "seconds / $(seconds_of "$1: seqkit locate")" "$2"
    done
}

scans() {
    unit chrx
    against_seqkit chrX 0.6 chrx.fa CACACACACACACACACACA 'cst-query --locate' ovocc
    row 'chrX: GANTC' 0.05 - cst-query -q -t 2 --locate --iupac --both-strands GANTC chrx.fa
    row 'chrX: GANTC, fuzznuc' - - fuzznuc -auto -stdout -complement -rformat excel -pattern GANTC chrx.fa
    row 'chrX: 1,000 20-mers' 0.15 - cst-query -q -t 2 --locate -f 20-mers chrx.fa
    unit pf
    against_seqkit reads 0.5 reads.fa GAATTC 'cst-query --locate'
    row 'reads: 1,000 20-mers' - - cst-query -q -t 2 --locate -f 20-mers reads.fa
}
