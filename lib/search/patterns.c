#include "search/patterns.h"

/* Adds the needles of one pattern: one for each strand. */
static cst_status add_needles(struct needles *needles, struct string string, cst_molecule molecule)
{
    const cst_text *source = needles->source;
    for (uint32_t i = 0; needles->iupac && i < string.length; i++)
        if (!iupac_set(symbol_of_code(source, code_at(&string, i))))
            return CST_BAD_INPUT;
    bool is_rna = complements_as_rna(source, &string, molecule);
    for (unsigned strand = 0; strand < needles->strands; strand++) {
        needles->items[needles->count++] =
            (struct needle){string.bytes, string.length, strand > 0, is_rna};
        needles->symbols += string.length;
    }
    return CST_OK;
}

/*
 * Adds the needles of all spans. Those of a packed source are unpacked one after another, unless
 * they would take more room than all of it.
 */
static cst_status add_spans(cst_patterns *patterns, const cst_span *spans, size_t count,
                            cst_molecule molecule, size_t *faulty)
{
    const cst_text *source = patterns->needles.source;
    uint64_t total = 0;
    for (size_t k = 0; k < count; k++)
        total += spans[k].end - spans[k].start;
    bool holds_all = total >= source->length;
    if (!source->codes.bytes) {
        patterns->unpacked = new_array((size_t)MIN(total, source->length), 1);
        if (!patterns->unpacked)
            return CST_NO_MEMORY;
        if (holds_all)
            unpack_symbols(source->packed, 0, source->length, patterns->unpacked);
    }
    cst_status status = CST_OK;
    for (size_t k = 0, used = 0; status == CST_OK && k < count; k++) {
        cst_span span = spans[k];
        *faulty = k;
        if (span.start >= span.end || span.end > source->length)
            return CST_BAD_ARGUMENT;
        struct string string = {NULL, span.end - span.start, BYTE_ALPHABET, 0};
        if (patterns->unpacked && !holds_all)
            unpack_symbols(source->packed, span.start, span.end, patterns->unpacked + used);
        if (patterns->unpacked)
            string.bytes = patterns->unpacked + (holds_all ? span.start : used);
        else if (!text_view(source, span.start, span.end, &string))
            return CST_BAD_INDEX;
        used += string.length;
        status = add_needles(&patterns->needles, string, molecule);
    }
    return status;
}

cst_status cst_patterns_new(const cst_text *source, const cst_span *spans, size_t count,
                            cst_pattern_options options, cst_patterns **patterns, size_t *faulty)
{
    *faulty = 0;
    *patterns = NULL;
    if (count > CST_MAX_LENGTH)
        return CST_TOO_LONG;
    cst_patterns *made = malloc(sizeof *made);
    if (!made)
        return CST_NO_MEMORY;
    unsigned strands = options.both_strands == CST_NO_NUCLEOTIDES ? 1 : 2;
    *made = (cst_patterns){.needles = {text_retain(source), options.iupac, strands,
                                       .items = new_array(count * strands, sizeof(struct needle))},
                           .building = PTHREAD_MUTEX_INITIALIZER};
    cst_status status = made->needles.items
                            ? add_spans(made, spans, count, options.both_strands, faulty)
                            : CST_NO_MEMORY;
    if (status == CST_OK)
        *patterns = made;
    else
        cst_patterns_free(made);
    return status;
}

void cst_patterns_free(cst_patterns *patterns)
{
    if (!patterns)
        return;
    automaton_free(patterns->automaton);
    free(patterns->fingerprints);
    pthread_mutex_destroy(&patterns->building);
    cst_text_free((cst_text *)patterns->needles.source);
    free(patterns->needles.items);
    free(patterns->unpacked);
    free(patterns);
}
