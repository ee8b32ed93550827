#include "text/spelling.h"

#include <unicase.h>
#include <unictype.h>
#include <unistr.h>

static void extend_token(struct builder *builder, const uint8_t *ascii, size_t size)
{
    if (!builder->fold) {
        builder_extend_symbol(builder, ascii, size);
        return;
    }
    for (size_t at = 0; at < size; at++)
        builder_extend_symbol(builder, &(uint8_t){fold_ascii(ascii[at])}, 1);
}

/* These add the ASCII with which some bytes start, and return its size. */
static size_t add_ascii_tokens(struct builder *builder, const uint8_t *bytes, size_t size)
{
    for (size_t at = 0;; at++) {
        size_t start = at;
        while (at < size && bytes[at] < 0x80 && !is_ascii_space(bytes[at]))
            at++;
        if (at > start)
            extend_token(builder, bytes + start, at - start);
        if (at == size || bytes[at] >= 0x80)
            return at;
        builder_end_symbol(builder);
    }
}

static size_t add_ascii_characters(struct builder *builder, const uint8_t *bytes, size_t size)
{
    size_t at = 0;
    while (at + 8 <= size && !(load_word(bytes + at) & in_each_byte(0x80)))
        at += 8;
    while (at < size && bytes[at] < 0x80)
        at++;
    builder_add_bytes(builder, bytes, at);
    return at;
}

static void add_character(struct builder *builder, ucs4_t character, struct spelling spelling)
{
    uint8_t folded[MAX_CHARACTER_SIZE];
    if (builder->fold)
        spelling = (struct spelling){
            folded, (size_t)u8_uctomb(folded, uc_toupper(character), sizeof folded)};
    if (builder->format != CST_FORMAT_TOKENS)
        builder_add_symbol(builder, spelling);
    else if (uc_is_property_white_space(character))
        builder_end_symbol(builder);
    else
        builder_extend_symbol(builder, spelling.bytes, spelling.size);
}

size_t builder_add_utf8(struct builder *builder, const uint8_t *bytes, size_t size)
{
    size_t at = 0;
    while (at < size) {
        if (bytes[at] < 0x80) {
            at += builder->format == CST_FORMAT_TOKENS
                      ? add_ascii_tokens(builder, bytes + at, size - at)
                      : add_ascii_characters(builder, bytes + at, size - at);
            continue;
        }
        ucs4_t character;
        int taken = u8_mbtoucr(&character, bytes + at, size - at);
        if (taken <= 0)
            break;
        add_character(builder, character, (struct spelling){bytes + at, (size_t)taken});
        at += (size_t)taken;
    }
    return at;
}
