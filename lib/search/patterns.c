#include "search/patterns.h"

/* Adds the needles of one pattern: one for each strand. */
static cst_status add_needles(struct needles *needles, cst_span span, cst_molecule molecule)
{
    const cst_text *source = needles->source;
    struct string string;
    if (span.start >= span.end || span.end > source->length)
        return CST_BAD_ARGUMENT;
    if (!text_view(source, span.start, span.end, &string))
        return CST_BAD_INDEX;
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
    cst_status status = made->needles.items ? CST_OK : CST_NO_MEMORY;
    for (size_t k = 0; status == CST_OK && k < count; k++) {
        *faulty = k;
        status = add_needles(&made->needles, spans[k], options.both_strands);
    }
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
    pthread_mutex_destroy(&patterns->building);
    cst_text_free((cst_text *)patterns->needles.source);
    free(patterns->needles.items);
    free(patterns);
}
