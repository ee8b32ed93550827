/*
 * Collects the symbols of one text. They are kept as bytes until one needs a dictionary.
 *
 * When memory runs out the builder drops what it has and goes on counting, so that the error can
 * say how long the record is. builder_finish reports that, and a text that is too long.
 */
#ifndef TEXT_BUILDER_H
#define TEXT_BUILDER_H

#include "text/text.h"

/* Set `format` and `fold`, and zero the rest. */
struct builder {
    cst_format format;
    bool fold;

    uint64_t length;
    bool starved;
    byte_vector bytes;
    size_t folded_count; /* of the bytes */
    bool interning;      /* `numbers` has taken the place of `bytes` */
    word_vector numbers;
    struct interner interner;
    uint32_t byte_numbers[BYTE_ALPHABET]; /* each plus 1, to spare most of prose the hashing */

    bool in_token;
    byte_vector token;
};

static inline bool builder_overflows(const struct builder *builder)
{
    return builder->length > CST_MAX_LENGTH;
}

static inline bool is_ascii_space(uint8_t byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/* Adds one symbol for each byte, folding ASCII letters if asked to. */
void builder_add_bytes(struct builder *builder, const uint8_t *bytes, size_t count);

/* Adds one symbol, as it is. */
void builder_add_symbol(struct builder *builder, struct spelling spelling);

/*
 * Adds the characters or the tokens of UTF-8 text; a token may go on in the next call. Returns
 * the bytes taken, which stop short of an invalid or incomplete character.
 */
size_t builder_add_utf8(struct builder *builder, const uint8_t *bytes, size_t size);

/* Makes the text. The builder must still be freed. */
cst_status builder_finish(struct builder *builder, const char *name, cst_text **text);
void builder_free(struct builder *builder);

#endif
