#include "text/text.h"

#include "base/memory.h"
#include "text/mask.h"

cst_text *text_new(const char *name, cst_format format, bool folded)
{
    size_t name_size = strlen(name) + 1;
    cst_text *text = malloc(sizeof *text + name_size);
    if (!text)
        return NULL;
    *text = (cst_text){.references = 1,
                       .name = (char *)(text + 1),
                       .format = format,
                       .folded = folded,
                       .tuning = &standard_tuning,
                       .alphabet = BYTE_ALPHABET};
    memcpy(text->name, name, name_size);
    return text;
}

cst_text *text_retain(const cst_text *text)
{
    cst_text *shared = (cst_text *)text;
    shared->references++;
    return shared;
}

bool text_set_encoding(cst_text *text, const char *encoding)
{
    size_t size = strlen(encoding) + 1;
    text->encoding = malloc(size);
    if (text->encoding)
        memcpy(text->encoding, encoding, size);
    return text->encoding != NULL;
}

void cst_text_free(cst_text *text)
{
    /* The last slice of a text may hold the last reference to it. */
    while (text && atomic_fetch_sub(&text->references, 1) == 1) {
        cst_text *whole = text->whole;
        if (!whole && !text->checked) {
            free((void *)text->codes.bytes);
            free((void *)text->masked);
            dictionary_free(&text->dictionary);
        }
        checked_bytes_free(text->checked);
        free(text->sections);
        free(text->encoding);
        free(text);
        text = whole;
    }
}

cst_text_info cst_text_describe(const cst_text *text)
{
    return (cst_text_info){.name = text->name,
                           .length = text->length,
                           .unmasked = text->unmasked,
                           .format = text->format,
                           .has_mask = text->masked != NULL,
                           .folds_patterns = text->folded};
}

const cst_text *cst_text_whole(const cst_text *text)
{
    return text->whole ? text->whole : text;
}

double cst_text_progress(const cst_text *text)
{
    return MIN(text->progress, 1);
}

void cst_text_observe(cst_text *text, cst_phase_observer *observe, void *context)
{
    text->observe = observe;
    text->observer_context = context;
}

void report_phase(const cst_text *text, const char *name, const char *way)
{
    const cst_text *observed = text->stands_for ? text->stands_for : text;
    if (observed->observe)
        observed->observe(observed->observer_context, &(cst_phase){name, way, text->length});
}

static uint32_t count_unmasked(const cst_text *text, const struct string *view)
{
    return view->length - (text->masked ? count_masked(text->masked, view) : 0);
}

/*
 * Whether symbols from an index file fit its alphabet and its count of unmasked ones. Codes index
 * arrays and that count is a divisor, and a checksum is no proof against a file made by hand.
 */
static bool is_plausible(const cst_text *text, const struct string *view)
{
    for (uint32_t i = 0; text->alphabet != BYTE_ALPHABET && i < view->length; i++)
        if (code_at(view, i) >= text->alphabet)
            return false;
    return view->length < text->length || count_unmasked(text, view) == text->unmasked;
}

bool text_view(const cst_text *text, uint32_t start, uint32_t end, struct string *view)
{
    unsigned shift = shift_for_alphabet(text->alphabet);
    if (start > end || end > text->length)
        return false;
    *view = (struct string){stored_view(&text->codes, start, end - start, (size_t)1 << shift),
                            end - start, text->alphabet, shift};
    return view->bytes && (!text->codes.checked || is_plausible(text, view));
}

struct spelling text_spelling(const cst_text *text, uint32_t code, uint8_t *byte)
{
    if (has_dictionary(text))
        return dictionary_spelling(&text->dictionary, code);
    *byte = (uint8_t)code;
    return (struct spelling){byte, 1};
}

bool text_find_code(const cst_text *text, struct spelling spelling, uint32_t *code)
{
    if (has_dictionary(text))
        return dictionary_find(&text->dictionary, spelling, code);
    if (spelling.size != 1)
        return false;
    *code = spelling.bytes[0];
    return true;
}

void text_mask_spelling(const cst_text *text, struct spelling spelling, uint64_t *masked)
{
    uint32_t code;
    if (text_find_code(text, spelling, &code))
        bit_set(masked, code);
}

void text_set_mask(cst_text *text, const uint64_t *masked)
{
    struct string view;
    text->masked = masked;
    if (text_view(text, 0, text->length, &view))
        text->unmasked = count_unmasked(text, &view);
}

cst_status cst_text_slice(const cst_text *text, uint32_t start, uint32_t end, cst_text **slice)
{
    struct string view;
    *slice = NULL;
    if (start > end || end > text->length)
        return CST_BAD_ARGUMENT;
    if (!text_view(text, start, end, &view))
        return CST_BAD_INDEX;
    cst_text *part = text_new(text->name, text->format, text->folded);
    if (!part)
        return CST_NO_MEMORY;
    part->tuning = text->tuning;
    part->whole = text_retain(text);
    part->length = view.length;
    part->unmasked = count_unmasked(text, &view);
    part->alphabet = text->alphabet;
    part->codes = (struct stored){.bytes = view.bytes, .size = (size_t)view.length << view.shift};
    part->dictionary = text->dictionary;
    part->masked = text->masked;
    *slice = part;
    return CST_OK;
}

/* Adds to a spelling of `*used` bytes what still fits. */
static void spell_bytes(char *out, size_t room, size_t *used, const void *bytes, size_t size)
{
    if (*used < room && size > 0)
        memcpy(out + *used, bytes, MIN(size, room - *used));
    *used += size;
}

cst_status cst_text_spell(const cst_text *text, uint32_t start, uint32_t end, char *out,
                          size_t *size)
{
    struct string view;
    if (start > end || end > text->length)
        return CST_BAD_ARGUMENT;
    if (!text_view(text, start, end, &view))
        return CST_BAD_INDEX;
    size_t room = *size;
    *size = 0;
    if (!has_dictionary(text)) {
        spell_bytes(out, room, size, view.bytes, view.length);
        return CST_OK;
    }
    for (uint32_t i = 0; i < view.length; i++) {
        struct spelling symbol = dictionary_spelling(&text->dictionary, code_at(&view, i));
        if (i > 0 && text->format == CST_FORMAT_TOKENS)
            spell_bytes(out, room, size, " ", 1);
        spell_bytes(out, room, size, symbol.bytes, symbol.size);
    }
    return CST_OK;
}
