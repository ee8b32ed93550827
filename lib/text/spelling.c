#include "text/spelling.h"

#include <unicase.h>
#include <unictype.h>
#include <unistr.h>

enum {
    RESPELLED_AT_ONCE = 4096
};

static inline void extend_word(struct builder *builder, struct spelling spelled,
                               struct spelling source)
{
    trace_bytes(builder->trace, builder->in_symbol ? REST_OF_WORD : ONE_SYMBOL, source.bytes,
                source.size);
    builder_extend_symbol(builder, spelled);
}

static inline void end_word(struct builder *builder, struct spelling space)
{
    trace_bytes(builder->trace, BETWEEN_WORDS, space.bytes, space.size);
    builder_end_symbol(builder);
}

static bool is_ascii_of_word(uint8_t byte)
{
    return (byte > ' ' && byte < 0x80) || (byte < ' ' && !is_ascii_space(byte));
}

/* Adds the first few thousand bytes of some ASCII, with LF for CRLF and CR. Returns how many. */
static size_t add_ascii_lines(struct builder *builder, const uint8_t *bytes, size_t size)
{
    uint8_t spelled[RESPELLED_AT_ONCE];
    size_t count = 0;
    size_t at = 0;
    for (size_t limit = MIN(size, sizeof spelled); at < limit;) {
        const uint8_t *end = memchr(bytes + at, '\r', limit - at);
        size_t plain = end ? (size_t)(end - bytes) - at : limit - at;
        assert(count + plain + (end ? 1 : 0) <= sizeof spelled);
        memcpy(spelled + count, bytes + at, plain);
        trace_bytes(builder->trace, SYMBOL_EACH, bytes + at, plain);
        count += plain;
        at += plain;
        if (!end)
            break;
        size_t end_size = at + 1 < size && end[1] == '\n' ? 2 : 1;
        trace_bytes(builder->trace, ONE_SYMBOL, end, end_size);
        spelled[count++] = '\n';
        at += end_size;
    }
    builder_add_bytes(builder, spelled, count);
    return at;
}

/* These add the ASCII with which some bytes start, and return its size. */
static size_t add_ascii_words(struct builder *builder, const uint8_t *bytes, size_t size)
{
    for (size_t at = 0;;) {
        size_t start = at;
        while (at < size && is_ascii_of_word(bytes[at]))
            at++;
        struct spelling letters = {bytes + start, at - start};
        builder->scripts.characters += letters.size;
        if (letters.size > 0)
            extend_word(builder, letters, letters);
        if (at == size || bytes[at] >= 0x80)
            return at;
        for (start = at; at < size && is_ascii_space(bytes[at]);)
            at++;
        end_word(builder, (struct spelling){bytes + start, at - start});
    }
}

static inline size_t add_ascii_characters(struct builder *builder, const uint8_t *bytes,
                                          size_t size, bool has_returns)
{
    size_t at = 0;
    while (at + 8 <= size && !(load_limb(bytes + at) & in_each_byte(0x80)))
        at += 8;
    while (at < size && bytes[at] < 0x80)
        at++;
    if (!has_returns || (at == 1 && bytes[0] != '\r'))
        add_plain(builder, bytes, at);
    else
        for (size_t done = 0; done < at;)
            done += add_ascii_lines(builder, bytes + done, at - done);
    return at;
}

static bool is_written_without_spaces(ucs4_t character)
{
    static const struct range scripts[] = {
        {0x0e00, 0x10a0},  /* Thai, Lao, Tibetan and Myanmar */
        {0x1780, 0x1800},  /* Khmer */
        {0x3000, 0x3100},  /* the punctuation of Chinese and Japanese, and kana */
        {0x3400, 0xa000},  /* Han */
        {0xff00, 0xffa0},  /* full-width forms, and half-width kana */
        {0x20000, 0x40000} /* rare Han */
    };
    for (size_t i = 0; i < COUNT_OF(scripts) && character >= scripts[i].from; i++)
        if (character < scripts[i].to)
            return true;
    return false;
}

/* Adds a character beyond ASCII. `spelled` is its UTF-8, and `source` its bytes in the input. */
static inline void add_character(struct builder *builder, ucs4_t character, struct spelling spelled,
                                 struct spelling source)
{
    uint8_t folded[MAX_CHARACTER_SIZE];
    if (builder->folding.to_upper_case)
        spelled = (struct spelling){
            folded, (size_t)u8_uctomb(folded, uc_toupper(character), sizeof folded)};
    if (builder->kind == CST_CHARACTER_SYMBOLS) {
        trace_bytes(builder->trace, ONE_SYMBOL, source.bytes, source.size);
        builder_add_symbol(builder, spelled);
    } else if (uc_is_property_white_space(character)) {
        end_word(builder, source);
    } else {
        builder->scripts.characters++;
        builder->scripts.unspaced += is_written_without_spaces(character) ? 1 : 0;
        extend_word(builder, spelled, source);
    }
}

static size_t add_utf8(struct builder *builder, const uint8_t *bytes, size_t size, bool has_returns)
{
    for (; size > 0 && builder->held_line_ends > 0; builder->held_line_ends--)
        builder_add_bytes(builder, (const uint8_t *)"\n", 1);
    size_t at = 0;
    while (at < size) {
        if (bytes[at] < 0x80) {
            at += builder->kind == CST_WORD_SYMBOLS
                      ? add_ascii_words(builder, bytes + at, size - at)
                      : add_ascii_characters(builder, bytes + at, size - at, has_returns);
            continue;
        }
        ucs4_t character;
        int taken = u8_mbtoucr(&character, bytes + at, size - at);
        if (taken <= 0)
            break;
        struct spelling source = {bytes + at, (size_t)taken};
        add_character(builder, character, source, source);
        at += (size_t)taken;
    }
    return at;
}

size_t add_spelled_lines(struct builder *builder, const uint8_t *bytes, size_t size)
{
    assert(builder->kind != CST_BYTE_SYMBOLS);
    return add_utf8(builder, bytes, size, true);
}

size_t add_spelled(struct builder *builder, const uint8_t *bytes, size_t size)
{
    if (builder->kind != CST_BYTE_SYMBOLS)
        return add_utf8(builder, bytes, size, false);
    add_plain(builder, bytes, size);
    return size;
}

void add_escape(struct builder *builder, uint32_t character, struct spelling source)
{
    uint8_t utf8[MAX_CHARACTER_SIZE];
    struct spelling spelled = {utf8, (size_t)u8_uctomb(utf8, character, sizeof utf8)};
    if (character >= 0x80) {
        add_character(builder, character, spelled, source);
    } else if (builder->kind == CST_CHARACTER_SYMBOLS) {
        trace_bytes(builder->trace, ONE_SYMBOL, source.bytes, source.size);
        builder_add_bytes(builder, utf8, 1);
    } else if (is_ascii_space(utf8[0])) {
        end_word(builder, source);
    } else {
        extend_word(builder, spelled, source);
    }
}

size_t add_binary(struct builder *builder, const uint8_t *bytes, size_t size, size_t width)
{
    if (width == 1)
        return add_spelled(builder, bytes, size);
    for (size_t at = 0; at + width <= size; at += width) {
        trace_bytes(builder->trace, ONE_SYMBOL, bytes + at, width);
        builder_add_integer(builder, load_little_endian(bytes + at, width));
    }
    return size - size % width;
}

void add_line_end(struct builder *builder, struct spelling source)
{
    if (builder->kind == CST_WORD_SYMBOLS) {
        end_word(builder, source);
        return;
    }
    trace_bytes(builder->trace, HELD_LINE_END, source.bytes, source.size);
    builder->held_line_ends++;
}
