/* Cuts UTF-8 into the symbols of a text: its characters, or its tokens. */
#ifndef TEXT_SPELLING_H
#define TEXT_SPELLING_H

#include "text/builder.h"

enum {
    MAX_CHARACTER_SIZE = 4
};

static inline bool is_ascii_space(uint8_t byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/*
 * Adds the symbols to a builder; a token may go on in the next call. Returns the bytes taken, which
 * stop short of an invalid or incomplete character.
 */
size_t builder_add_utf8(struct builder *builder, const uint8_t *bytes, size_t size);

#endif
