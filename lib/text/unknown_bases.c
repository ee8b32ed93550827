#include "text/unknown_bases.h"

#include "text/complement.h"

static struct composition composition_of(const cst_text *text, const struct symbols *symbols)
{
    struct composition composition = {0};
    uint8_t buffer[PIECE_LENGTH];
    for (uint32_t from = 0; from < text->length; from += PIECE_LENGTH) {
        struct string piece = read_piece(symbols, from, text->length, buffer);
        for (uint32_t k = 0; has_dictionary(text) && k < piece.length; k++)
            buffer[k] = (uint8_t)MIN(symbol_of_code(text, code_at(&piece, k)), UINT8_MAX);
        add_to_composition(&composition, has_dictionary(text) ? buffer : piece.bytes, piece.length,
                           false);
    }
    return composition;
}

/* Makes a text that shares the symbols of another, and masks N and n besides. */
static cst_status mask_n(const cst_text *text, cst_text **masked)
{
    uint64_t *codes = new_mask(text, text);
    *masked = codes ? text_share(text) : NULL;
    if (!*masked) {
        free(codes);
        return CST_NO_MEMORY;
    }
    text_mask_spelling(text, (struct spelling){(const uint8_t *)"N", 1}, codes);
    text_mask_spelling(text, (struct spelling){(const uint8_t *)"n", 1}, codes);
    text_set_mask(*masked, codes);
    cst_text_observe(*masked, text->observe, text->observer_context);
    return CST_OK;
}

cst_status mask_unknown_bases(const cst_text *text, cst_text **masked, bool *is_nucleotides)
{
    struct symbols symbols;
    *masked = NULL;
    if (!text_symbols(text, &symbols))
        return CST_BAD_INDEX;
    struct composition composition = composition_of(text, &symbols);
    *is_nucleotides = text->kind != WORD_SYMBOLS && is_nucleotide(composition, text->length);
    if (*is_nucleotides && composition.neutral > 0)
        return mask_n(text, masked);
    *masked = text_retain(text);
    return CST_OK;
}

cst_status cst_text_mask_unknown(const cst_text *text, cst_text **masked)
{
    bool is_nucleotides;
    return mask_unknown_bases(text, masked, &is_nucleotides);
}
