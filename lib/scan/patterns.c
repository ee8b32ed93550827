#include "scan/patterns.h"

#include "scan/automaton.h"

static cst_status add_needles(cst_patterns *patterns, cst_span span, cst_molecule molecule)
{
    const cst_text *source = patterns->source;
    struct string string;
    if (span.start >= span.end || span.end > source->length)
        return CST_BAD_ARGUMENT;
    if (!text_view(source, span.start, span.end, &string))
        return CST_BAD_INDEX;
    for (uint32_t i = 0; patterns->iupac && i < string.length; i++)
        if (!iupac_set(symbol_of_code(source, symbol_at(&string, i))))
            return CST_BAD_INPUT;
    bool is_rna = complements_as_rna(source, &string, molecule);
    for (unsigned strand = 0; strand < patterns->strands; strand++) {
        patterns->needles[patterns->count++] =
            (struct needle){string.bytes, string.length, strand > 0, is_rna};
        patterns->symbols += string.length;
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
    *made = (cst_patterns){.source = text_retain(source),
                           .iupac = options.iupac,
                           .strands = options.both_strands == CST_NO_NUCLEOTIDES ? 1 : 2,
                           .building = PTHREAD_MUTEX_INITIALIZER};
    made->needles = new_array(count * made->strands, sizeof *made->needles);
    cst_status status = made->needles ? CST_OK : CST_NO_MEMORY;
    for (size_t k = 0; status == CST_OK && k < count; k++)
        status = add_needles(made, spans[ *faulty = k], options.both_strands);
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
    cst_text_free(patterns->source);
    free(patterns->needles);
    free(patterns);
}

bool find_symbol(const cst_patterns *patterns, uint32_t symbol, const cst_text *text,
                 uint32_t *code)
{
    uint8_t byte = (uint8_t)symbol;
    *code = symbol;
    if (!text->dictionary.ends && (symbol < FIRST_LONG_SYMBOL || text == patterns->source))
        return !text_is_masked(text, symbol);
    struct spelling spelling =
        symbol < FIRST_LONG_SYMBOL
            ? (struct spelling){&byte, 1}
            : dictionary_spelling(&patterns->source->dictionary, symbol - FIRST_LONG_SYMBOL);
    return text_find_code(text, spelling, code) && !text_is_masked(text, *code);
}

cst_status translate_needle(const cst_patterns *patterns, const struct needle *needle,
                            const cst_text *text, struct string *codes)
{
    *codes =
        (struct string){NULL, needle->length, text->alphabet, shift_for_alphabet(text->alphabet)};
    if (needle->length > text->length)
        return CST_OK;
    void *bytes = new_array(needle->length, (size_t)1 << codes->shift);
    if (!bytes)
        return CST_NO_MEMORY;
    for (uint32_t i = 0, code; i < needle->length; i++) {
        if (!find_symbol(patterns, needle_symbol(patterns, needle, i), text, &code)) {
            free(bytes);
            return CST_OK;
        }
        store_symbol(bytes, codes->shift, i, code);
    }
    codes->bytes = bytes;
    return CST_OK;
}
