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

/* The codes of all patterns, one span after another. */
struct pattern_reader {
    const cst_text *source;
    uint8_t *unpacked; /* NULL if the source is flat */
    bool holds_all;    /* of the source, which takes less than its spans would */
    size_t used, room;
};

static bool open_pattern_reader(struct pattern_reader *reader, const cst_span *spans, size_t count)
{
    const cst_text *source = reader->source;
    if (source->codes.bytes)
        return true;
    uint64_t total = 0;
    for (size_t k = 0; k < count; k++)
        total += spans[k].end - spans[k].start;
    reader->holds_all = total >= source->length;
    reader->room = (size_t)MIN(total, source->length);
    reader->unpacked = new_array(reader->room, 1);
    if (reader->unpacked && reader->holds_all)
        unpack_symbols(source->packed, 0, source->length, reader->unpacked);
    return reader->unpacked != NULL;
}

static cst_status read_pattern(struct pattern_reader *reader, cst_span span, struct string *string)
{
    const cst_text *source = reader->source;
    if (span.start >= span.end || span.end > source->length)
        return CST_BAD_ARGUMENT;
    if (!reader->unpacked)
        return text_view(source, span.start, span.end, string) ? CST_OK : CST_BAD_INDEX;
    uint8_t *codes = reader->unpacked + (reader->holds_all ? span.start : reader->used);
    assert(codes + (span.end - span.start) <= reader->unpacked + reader->room);
    if (!reader->holds_all)
        unpack_symbols(source->packed, span.start, span.end, codes);
    *string = (struct string){codes, span.end - span.start, BYTE_ALPHABET, 0};
    reader->used += string->length;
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
    struct pattern_reader reader = {.source = source};
    cst_status status =
        made->needles.items && open_pattern_reader(&reader, spans, count) ? CST_OK : CST_NO_MEMORY;
    made->unpacked = reader.unpacked;
    for (size_t k = 0; status == CST_OK && k < count; k++) {
        *faulty = k;
        assert(made->needles.count + strands <= count * strands);
        struct string string;
        status = read_pattern(&reader, spans[k], &string);
        if (status == CST_OK)
            status = add_needles(&made->needles, string, options.both_strands);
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
    free(patterns->fingerprints);
    pthread_mutex_destroy(&patterns->building);
    cst_text_free((cst_text *)patterns->needles.source);
    free(patterns->needles.items);
    free(patterns->unpacked);
    free(patterns);
}
