#include "scan/needles.h"

bool find_symbol(const struct needles *needles, uint32_t symbol, const cst_text *text,
                 uint32_t *code)
{
    uint8_t byte = (uint8_t)symbol;
    *code = symbol;
    /*
     * Without a dictionary a byte is its own code, and so is any symbol of the needles' own text.
     */
    if (!has_dictionary(text) && (symbol < FIRST_MULTIBYTE_SYMBOL || text == needles->source))
        return !text_is_masked(text, symbol);
    struct spelling spelling =
        symbol < FIRST_MULTIBYTE_SYMBOL
            ? (struct spelling){&byte, 1}
            : dictionary_spelling(&needles->source->dictionary, symbol - FIRST_MULTIBYTE_SYMBOL);
    return text_find_code(text, spelling, code) && !text_is_masked(text, *code);
}

cst_status translate_needle(const struct needles *needles, const struct needle *needle,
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
        if (!find_symbol(needles, needle_symbol(needles, needle, i), text, &code)) {
            free(bytes);
            return CST_OK;
        }
        store_code(bytes, codes->shift, i, code);
    }
    codes->bytes = bytes;
    return CST_OK;
}

cst_status translate_pattern(const cst_text *text, const cst_text *pattern, struct string *codes)
{
    *codes = (struct string){0};
    if (pattern->length == 0)
        return CST_BAD_ARGUMENT;
    struct window window;
    cst_status status = text_window(pattern, 0, pattern->length, &window);
    struct needle whole = {.codes = window.string.bytes, .length = pattern->length};
    if (status == CST_OK)
        status = translate_needle(&(struct needles){.source = pattern}, &whole, text, codes);
    free(window.copy);
    return status;
}
