# Files that come back whole: a verbatim rewrite, and BGZF beside a pipe into bgzip.
parts+=(files)

files() {
    local mask='cst-mask -t 2 --genome --min-length 100 --rewrite soft' piped='chrX: verbatim, into bgzip'
    local words
    read -ra words <<<"$mask"
    unit chrx
    row 'chrX: rewritten' - - "${words[@]}" chrx.fa
    row 'chrX: verbatim' 0.25 2 "${words[@]}" --verbatim chrx.fa
    row "$piped" - - sh -c "$mask --verbatim chrx.fa | bgzip -@ 2 >piped.gz"
    is_timed && note 'packed bytes' "$(wc -c <piped.gz) / symbols" -
    row 'chrX: verbatim, to BGZF' - 2 "${words[@]}" --verbatim -o own.gz chrx.fa
    is_timed && note 'packed bytes' "$(wc -c <own.gz) / symbols" -
    note 'time over bgzip' "seconds / $(seconds_of "$piped")" 1
    if [ -e own.gz ] && [ -e piped.gz ]; then
        note 'size over bgzip' "$(wc -c <own.gz) / $(wc -c <piped.gz)" 1.25
    fi
    rm -f own.gz piped.gz
}
