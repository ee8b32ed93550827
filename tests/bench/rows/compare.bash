# What texts share, beside BBDuk. Where there are two sides, the unit is the sort of the larger.
parts+=(comparisons)
large_parts+=(complete_against_copy)

# with_bbduk NAME REFERENCE INPUT
with_bbduk() {
    row "$1: BBDuk" - - sh -c "bbduk.sh -Xmx8g t=2 k=31 maskmiddle=f kmask=lc ref=$2 in=$3 \
        out=stdout.fa 2>/dev/null"
}

comparisons() {
    local mask=(cst-mask -q -t 2) text length
    local genome=("${mask[@]}" --genome --min-length 31)
    local most_megabytes=$((100 + $(size_of ecoli) / 100000))
    unit chrx
    row 'chrX against E. coli' 0.15 - "${genome[@]}" --against ecoli.fa chrx.fa
    note MB 'peak / 1e6' $most_megabytes
    with_bbduk 'chrX against E. coli' ecoli.fa chrx.fa
    row 'E. coli against chrX' 0.15 - "${genome[@]}" --against chrx.fa ecoli.fa
    note MB 'peak / 1e6' $most_megabytes
    with_bbduk 'E. coli against chrX' chrx.fa ecoli.fa
    row 'chrX against a copy' 0.7 10 "${genome[@]}" --against chrx.fa chrx.fa
    for text in aureus strains; do
        unit $text
        row "$text: the core" 0.7 4 "${genome[@]}" --min-files 100% --by-file $text.d/*
    done

    unit prose
    mask+=(-F jsonl)
    row 'questions against documents' 0.12 - "${mask[@]}" --min-length 50 --against documents.jsonl questions.jsonl
    note MB 'peak / 1e6' 100
    row 'documents against questions' 0.12 - "${mask[@]}" --min-length 50 --against questions.jsonl documents.jsonl
    note MB 'peak / 1e6' 100
    row 'questions against documents, words' - - "${mask[@]}" --words --min-length 13 --against documents.jsonl questions.jsonl
    note MB 'peak / 1e6' -
    row 'documents: a shard against another' - - "${mask[@]}" --words --min-length 50 --join --and-self \
        --keep-first --rewrite cut --against other-documents.jsonl documents.jsonl
    note seconds seconds -

    unit ecoli
    with_symbols 10000000
    for text in unary.10M thue-morse.10M; do
        for length in 100 100k; do
            row "$text against a copy, $length" - - cst-mask -q -t 2 --min-length $length --against $text $text
        done
    done
}

complete_against_copy() {
    unit chrx
    large_row 'complete genome: against a copy' 12 complete.fa \
        cst-mask -q -t 2 --genome --min-length 31 --against complete.fa
}
