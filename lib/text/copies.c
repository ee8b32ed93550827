#include "text/copies.h"

#include "base/memory.h"
#include "text/complement.h"
#include "text/nucleotides.h"

/* Returns a working copy whose codes are still to be written, or NULL. */
static cst_text *new_copy(const cst_text *text, uint32_t length, uint32_t alphabet)
{
    size_t code_size = (size_t)1 << shift_for_alphabet(alphabet);
    void *codes = new_dense_array(length, code_size);
    cst_text *copy = codes ? text_new(text->name, text->format, text->folded) : NULL;
    if (!copy) {
        free(codes);
        return NULL;
    }
    copy->tuning = text->tuning;
    copy->stands_for = text->stands_for ? text->stands_for : text;
    copy->length = length;
    copy->unmasked = length;
    copy->alphabet = alphabet;
    copy->codes = (struct stored){.bytes = codes, .size = length * code_size};
    return copy;
}

cst_status text_reverse(const cst_text *text, cst_text **reversed)
{
    struct string view;
    if (!text_view(text, 0, text->length, &view))
        return CST_BAD_INDEX;
    *reversed = new_copy(text, view.length, view.alphabet);
    if (!*reversed)
        return CST_NO_MEMORY;
    void *codes = (void *)(*reversed)->codes.bytes;
    for (uint32_t i = 0; i < view.length; i++)
        store_code(codes, view.shift, i, code_at(&view, view.length - 1 - i));
    return CST_OK;
}

/*
 * Whether no unmasked symbol has the code SEPARATOR_BYTE. A copy can then stay in bytes, with that
 * code for its barriers.
 */
static bool spares_separator(const cst_text *text, const struct string *view)
{
    if (has_dictionary(text) || view->shift)
        return view->alphabet <= SEPARATOR_BYTE;
    return text->format != CST_FORMAT_RAW || text_is_masked(text, SEPARATOR_BYTE) ||
           !memchr(view->bytes, SEPARATOR_BYTE, view->length);
}

/*
 * Masks a copy's last code, which is its barrier, and whatever `masked_too` masks unless that is
 * NULL. Frees the copy if memory is short.
 */
static cst_status mask_copy(cst_text **copy, const cst_text *masked_too)
{
    uint64_t *masked = new_zeroed_array(bit_words((*copy)->alphabet), sizeof *masked);
    if (!masked) {
        cst_text_free(*copy);
        *copy = NULL;
        return CST_NO_MEMORY;
    }
    if (masked_too && masked_too->masked)
        memcpy(masked, masked_too->masked, bit_words(masked_too->alphabet) * sizeof *masked);
    bit_set(masked, (*copy)->alphabet - 1);
    text_set_mask(*copy, masked);
    return CST_OK;
}

struct doubling {
    struct string view;
    struct strand_codes {
        uint32_t forward, reverse;
    } * codes_of;
    void *codes;
    unsigned shift;
    struct division division;
};

/* Writes a part of the text, and its reverse complement at the mirrored place. */
static cst_status double_part(void *context, unsigned part)
{
    const struct doubling doubling = *(const struct doubling *)context;
    struct range range = part_of(doubling.division, part, 1);
    for (size_t i = range.from, last = 2 * (size_t)doubling.view.length; i < range.to; i++) {
        struct strand_codes codes = doubling.codes_of[code_at(&doubling.view, i)];
        store_code(doubling.codes, doubling.shift, i, codes.forward);
        store_code(doubling.codes, doubling.shift, last - i, codes.reverse);
    }
    return CST_OK;
}

cst_status text_both_strands(const cst_text *text, bool is_rna, unsigned threads, cst_text **both)
{
    struct doubling doubling = {.division = divide_text(text->length, threads, text->tuning)};
    *both = NULL;
    if (!text_view(text, 0, text->length, &doubling.view))
        return CST_BAD_INDEX;
    uint32_t barrier = !has_dictionary(text) && spares_separator(text, &doubling.view)
                           ? SEPARATOR_BYTE
                           : FIRST_MULTIBYTE_SYMBOL + text->alphabet;
    doubling.codes_of = new_array(text->alphabet, sizeof *doubling.codes_of);
    if (doubling.codes_of)
        *both = new_copy(text, 2 * text->length + 1, barrier + 1);
    if (*both) {
        for (uint32_t code = 0; code < text->alphabet; code++) {
            uint32_t symbol = text_is_masked(text, code) ? barrier : symbol_of_code(text, code);
            doubling.codes_of[code] = (struct strand_codes){symbol, complement_of(symbol, is_rna)};
        }
        doubling.codes = (void *)(*both)->codes.bytes;
        doubling.shift = shift_for_alphabet(barrier + 1);
        (void)run_parts(doubling.division, double_part, &doubling);
        store_code(doubling.codes, doubling.shift, text->length, barrier);
        (*both)->two_strands = true;
    }
    free(doubling.codes_of);
    return *both ? mask_copy(both, NULL) : CST_NO_MEMORY;
}

static void copy_span(const struct string *view, cst_span span, cst_text *excerpt, uint32_t to)
{
    struct string out = {excerpt->codes.bytes, .shift = shift_for_alphabet(excerpt->alphabet)};
    uint8_t *codes = (uint8_t *)code_address(&out, to);
    if (out.shift == view->shift)
        memcpy(codes, code_address(view, span.start), (size_t)(span.end - span.start) << out.shift);
    else
        for (uint32_t i = span.start; i < span.end; i++)
            store_code(codes, out.shift, i - span.start, code_at(view, i));
}

bool open_excerpts(struct excerpt_source *source, const cst_text *text)
{
    source->text = text;
    if (!text_view(text, 0, text->length, &source->view))
        return false;
    source->barrier = spares_separator(text, &source->view) ? SEPARATOR_BYTE : text->alphabet;
    return true;
}

cst_status text_excerpt(const struct excerpt_source *source, const cst_span *spans, size_t count,
                        cst_text **excerpt)
{
    const cst_text *text = source->text;
    uint32_t barrier = source->barrier;
    assert(count > 0);
    uint32_t length = (uint32_t)count - 1; /* the barriers */
    for (size_t k = 0; k < count; k++) {
        assert(spans[k].start <= spans[k].end && spans[k].end <= text->length);
        assert(k == 0 || spans[k - 1].end < spans[k].start);
        length += spans[k].end - spans[k].start;
    }
    *excerpt = new_copy(text, length, barrier + 1);
    if (!*excerpt)
        return CST_NO_MEMORY;
    void *codes = (void *)(*excerpt)->codes.bytes;
    uint32_t to = 0;
    for (size_t k = 0; k < count; k++) {
        if (k > 0)
            store_code(codes, shift_for_alphabet(barrier + 1), to - 1, barrier);
        copy_span(&source->view, spans[k], *excerpt, to);
        to += spans[k].end - spans[k].start + 1;
    }
    (*excerpt)->two_strands = text->two_strands;
    return mask_copy(excerpt, text);
}
