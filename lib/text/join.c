/* A collection as one text. A symbol of its own, masked, stands between the parts. */
#include "text/builder.h"

/* No ASCII text holds this byte. With a dictionary, the separator is the empty spelling. */
static const uint8_t ascii_separator = 0xff;

static cst_format kind_of_symbol(const cst_text *text)
{
    bool characters = text->format != CST_FORMAT_TOKENS && text->format != CST_FORMAT_RAW;
    return characters ? CST_FORMAT_TEXT : text->format;
}

static cst_status add_parts(struct builder *builder, cst_text *const *parts, size_t count,
                            struct spelling separator)
{
    for (size_t k = 0; k < count && !builder_overflows(builder); k++) {
        struct string view;
        if (!text_view(parts[k], 0, parts[k]->length, &view))
            return CST_BAD_INDEX;
        if (k > 0 && separator.size)
            builder_add_bytes(builder, separator.bytes, 1);
        else if (k > 0)
            builder_add_symbol(builder, separator);

        const struct dictionary *dictionary = &parts[k]->dictionary;
        if (!dictionary->ends)
            builder_add_bytes(builder, view.bytes, view.length);
        for (uint32_t i = 0; dictionary->ends && i < view.length; i++)
            builder_add_symbol(builder, dictionary_spelling(dictionary, symbol_at(&view, i)));
    }
    return CST_OK;
}

static void mask_spelling(const cst_text *joined, struct spelling spelling, uint64_t *masked)
{
    uint32_t code;
    if (text_find_code(joined, spelling, &code))
        bit_set(masked, code);
}

static bool carry_masks(cst_text *joined, cst_text *const *parts, size_t count,
                        struct spelling separator)
{
    uint64_t *masked = new_zeroed_array(bit_words(joined->alphabet), sizeof *masked);
    if (!masked)
        return false;
    mask_spelling(joined, separator, masked);
    for (size_t k = 0; k < count; k++)
        for (uint32_t code = 0; parts[k]->masked && code < parts[k]->alphabet; code++) {
            uint8_t byte;
            if (text_is_masked(parts[k], code))
                mask_spelling(joined, text_spelling(parts[k], code, &byte), masked);
        }
    text_set_mask(joined, masked);
    return true;
}

cst_status cst_text_join(cst_text *const *parts, size_t count, cst_text **joined)
{
    *joined = NULL;
    if (count == 0)
        return CST_BAD_ARGUMENT;
    struct spelling separator = {&ascii_separator, 1};
    for (size_t k = 0; k < count; k++) {
        if (kind_of_symbol(parts[k]) != kind_of_symbol(parts[0]))
            return CST_BAD_ARGUMENT;
        if (parts[k]->dictionary.ends || kind_of_symbol(parts[k]) != CST_FORMAT_TEXT)
            separator.size = 0;
    }
    struct builder builder = {.format = parts[0]->format};
    cst_status status = add_parts(&builder, parts, count, separator);
    if (status == CST_OK)
        status = builder_finish(&builder, parts[0]->name, joined);
    builder_free(&builder);
    if (status != CST_OK)
        return status;
    (*joined)->folded = parts[0]->folded;
    (*joined)->tuning = parts[0]->tuning;
    if (carry_masks(*joined, parts, count, separator))
        return CST_OK;
    cst_text_free(*joined);
    *joined = NULL;
    return CST_NO_MEMORY;
}
