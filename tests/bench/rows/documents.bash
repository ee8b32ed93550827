# A corpus of many small documents, cut to one copy of each passage. All are in sorts of the prose.
parts+=(documents)

documents() {
    local cut=(cst-mask -t 2 --join --keep-first --rewrite cut)
    unit prose
    row 'documents: lines, cut 50' - - "${cut[@]}" -F lines --min-length 50 documents.txt
    row 'documents: jsonl, cut 50' 0.35 4 "${cut[@]}" -F jsonl --min-length 50 documents.jsonl
    growth 14 "${cut[@]}" -F jsonl --min-length 50 documents.short.jsonl
    cut+=(-F jsonl --words --min-length 13)
    row 'documents: words, cut 13' 0.35 4 "${cut[@]}" documents.jsonl
    growth 14 "${cut[@]}" documents.short.jsonl
    cut=(cst-mask -t 2 --join --keep-first --rewrite cut -F lines --words --min-length 13)
    with_symbols 12000000
    row 'documents: 10 M different words' - - "${cut[@]}" vocabulary
    growth - "${cut[@]}" vocabulary.short
}
