#include "text/copies.h"

#include "base/memory.h"
#include "text/complement.h"
#include "text/nucleotides.h"

void stand_for(cst_text *copy, const cst_text *text)
{
    copy->stands_for = text->stands_for ? text->stands_for : text;
}

/* Returns a working copy that holds no symbols yet, or NULL. */
static cst_text *new_copy(const cst_text *text, uint32_t length, uint32_t alphabet)
{
    cst_text *copy = text_new_like(text);
    if (!copy)
        return NULL;
    stand_for(copy, text);
    copy->length = length;
    copy->unmasked = length;
    copy->alphabet = alphabet;
    return copy;
}

cst_text *new_flat_copy(const cst_text *text, uint32_t length, uint32_t alphabet)
{
    void *codes = new_dense_array(length, (size_t)1 << shift_for_alphabet(alphabet));
    cst_text *copy = codes ? new_copy(text, length, alphabet) : NULL;
    if (copy)
        text_hold_flat(copy, codes);
    else
        free(codes);
    return copy;
}

cst_status text_reverse(const cst_text *text, cst_text **reversed)
{
    struct symbols symbols;
    if (!text_symbols(text, &symbols))
        return CST_BAD_INDEX;
    *reversed = new_flat_copy(text, text->length, text->alphabet);
    if (!*reversed)
        return CST_NO_MEMORY;
    uint8_t buffer[PIECE_LENGTH];
    for (uint32_t from = 0; from < text->length; from += PIECE_LENGTH) {
        struct string piece = read_piece(&symbols, from, text->length, buffer);
        for (uint32_t i = 0; i < piece.length; i++)
            store_code((*reversed)->own_codes, piece.shift, text->length - 1 - from - i,
                       code_at(&piece, i));
    }
    return CST_OK;
}

cst_status text_flatten(const cst_text *text, cst_text **flat)
{
    *flat = text->codes.bytes ? text_retain(text) : text_share(text);
    if (text->codes.bytes || !*flat)
        return *flat ? CST_OK : CST_NO_MEMORY;
    stand_for(*flat, text);
    struct window window;
    cst_status status = text_window(text, 0, text->length, &window);
    text_hold_flat(*flat, window.copy);
    if (status != CST_OK) {
        cst_text_free(*flat);
        *flat = NULL;
    }
    return status;
}

cst_status text_with_other_strand(const cst_text *text, bool is_rna, cst_text **both)
{
    *both = text_share(text);
    if (!*both)
        return CST_NO_MEMORY;
    stand_for(*both, text);
    (*both)->two_strands = true;
    (*both)->is_rna = is_rna;
    return CST_OK;
}

bool spares_separator(const cst_text *text, const struct symbols *symbols)
{
    if (has_dictionary(text) || symbols->string.shift)
        return text->alphabet <= SEPARATOR_BYTE;
    if (text->kind != CST_BYTE_SYMBOLS || text_is_masked(text, SEPARATOR_BYTE))
        return true;
    return symbols->packed ? !bit_test(symbols->packed->symbols, SEPARATOR_BYTE)
                           : !memchr(symbols->string.bytes, SEPARATOR_BYTE, text->length);
}

cst_status mask_copy(cst_text **copy, const cst_text *masked_too)
{
    uint64_t *masked = new_mask(*copy, masked_too);
    if (!masked) {
        cst_text_free(*copy);
        *copy = NULL;
        return CST_NO_MEMORY;
    }
    bit_set(masked, (*copy)->alphabet - 1);
    text_set_mask(*copy, masked);
    return CST_OK;
}

/* What one code of the text becomes on each strand. */
struct strand_codes {
    uint32_t forward, reverse;
};

struct doubling {
    struct symbols symbols;
    struct strand_codes *codes_of;
    void *codes;
    uint32_t length;
    unsigned shift;
    struct division division;
};

/* Writes a part of the text, and its reverse complement at the mirrored place. */
static cst_status double_part(void *context, unsigned part)
{
    const struct doubling doubling = *(const struct doubling *)context;
    struct range range = part_of(doubling.division, part, 1);
    size_t last = doubling.length - 1;
    assert(2 * (size_t)range.to <= last);
    uint8_t buffer[PIECE_LENGTH];
    for (uint32_t from = range.from; from < range.to; from += PIECE_LENGTH) {
        struct string piece = read_piece(&doubling.symbols, from, range.to, buffer);
        for (size_t i = 0; i < piece.length; i++) {
            struct strand_codes codes = doubling.codes_of[code_at(&piece, i)];
            store_code(doubling.codes, doubling.shift, from + i, codes.forward);
            store_code(doubling.codes, doubling.shift, last - from - i, codes.reverse);
        }
    }
    return CST_OK;
}

cst_status text_spell_strands(const cst_text *text, unsigned threads, cst_text **spelled)
{
    assert(text->two_strands && !is_oversize(text));
    struct doubling doubling = {.division = divide_text(text->length, threads, text->tuning)};
    *spelled = NULL;
    if (!text_symbols(text, &doubling.symbols))
        return CST_BAD_INDEX;
    uint32_t barrier = !has_dictionary(text) && spares_separator(text, &doubling.symbols)
                           ? SEPARATOR_BYTE
                           : FIRST_MULTIBYTE_SYMBOL + text->alphabet;
    doubling.codes_of = new_array(text->alphabet, sizeof *doubling.codes_of);
    if (doubling.codes_of)
        *spelled = new_flat_copy(text, 2 * text->length + 1, barrier + 1);
    if (*spelled) {
        for (uint32_t code = 0; code < text->alphabet; code++) {
            /* An excerpt has codes beyond its dictionary, of which only its barrier occurs. */
            bool is_spelled = !has_dictionary(text) || code < text->dictionary.count;
            uint32_t symbol =
                is_spelled && !text_is_masked(text, code) ? symbol_of_code(text, code) : barrier;
            doubling.codes_of[code] =
                (struct strand_codes){symbol, complement_of(symbol, text->is_rna)};
        }
        doubling.codes = (*spelled)->own_codes;
        doubling.length = (*spelled)->length;
        doubling.shift = shift_for_alphabet(barrier + 1);
        (void)run_parts(doubling.division, double_part, &doubling);
        store_code(doubling.codes, doubling.shift, text->length, barrier);
    }
    free(doubling.codes_of);
    return *spelled ? mask_copy(spelled, NULL) : CST_NO_MEMORY;
}

bool open_excerpts(struct excerpt_source *source, const cst_text *text)
{
    source->text = text;
    if (!text_symbols(text, &source->symbols))
        return false;
    source->barrier = spares_separator(text, &source->symbols) ? SEPARATOR_BYTE : text->alphabet;
    return true;
}

static cst_text *new_flat_excerpt(const struct excerpt_source *source, const cst_span *spans,
                                  size_t count, uint32_t length)
{
    cst_text *excerpt = new_flat_copy(source->text, length, source->barrier + 1);
    if (!excerpt)
        return NULL;
    unsigned shift = shift_for_alphabet(excerpt->alphabet);
    uint8_t buffer[PIECE_LENGTH];
    size_t written = 0;
    for (size_t k = 0; k < count; k++) {
        if (k > 0) {
            assert(written < length);
            store_code(excerpt->own_codes, shift, written, source->barrier);
            written++;
        }
        for (uint32_t from = spans[k].start; from < spans[k].end; from += PIECE_LENGTH) {
            struct string piece = read_piece(&source->symbols, from, spans[k].end, buffer);
            assert(written + piece.length <= length);
            for (uint32_t i = 0; i < piece.length; i++)
                store_code(excerpt->own_codes, shift, written + i, code_at(&piece, i));
            written += piece.length;
        }
    }
    return excerpt;
}

static cst_text *new_packed_excerpt(const struct excerpt_source *source, const cst_span *spans,
                                    size_t count, uint32_t length)
{
    struct packer packer;
    bool has_memory = packer_open(&packer, source->symbols.packed->fourth_base, NULL, length);
    for (size_t k = 0; has_memory && k < count; k++)
        has_memory =
            (k == 0 || packer_add(&packer, &(uint8_t){SEPARATOR_BYTE}, 1)) &&
            pack_range(&packer, &source->symbols, (struct range){spans[k].start, spans[k].end});
    struct packed_text *packed = has_memory ? packer_finish(&packer) : NULL;
    packed_text_free(packer.packed);
    cst_text *excerpt = packed ? new_copy(source->text, length, BYTE_ALPHABET) : NULL;
    if (excerpt)
        text_hold_packed(excerpt, packed);
    else
        packed_text_free(packed);
    return excerpt;
}

cst_status text_excerpt(const struct excerpt_source *source, const cst_span *spans, size_t count,
                        cst_text **excerpt)
{
    const cst_text *text = source->text;
    assert(count > 0);
    uint32_t length = (uint32_t)count - 1; /* the barriers */
    for (size_t k = 0; k < count; k++) {
        assert(spans[k].start <= spans[k].end && spans[k].end <= text->length);
        assert(k == 0 || spans[k - 1].end < spans[k].start);
        length += spans[k].end - spans[k].start;
    }
    bool stays_packed = source->symbols.packed && source->barrier == SEPARATOR_BYTE;
    *excerpt = (stays_packed ? new_packed_excerpt : new_flat_excerpt)(source, spans, count, length);
    if (!*excerpt)
        return CST_NO_MEMORY;
    (*excerpt)->dictionary = text->dictionary;
    (*excerpt)->two_strands = text->two_strands;
    (*excerpt)->is_rna = text->is_rna;
    return mask_copy(excerpt, text);
}
