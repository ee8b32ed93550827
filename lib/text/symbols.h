/*
 * The symbols of a text as it is held: *flat*, as an array of codes; or packed; or both.
 *
 * Code that reads them in order asks for *pieces*, and code that roams within a range opens a
 * *window* on it. Both are flat, and cost nothing if the text is.
 */
#ifndef TEXT_SYMBOLS_H
#define TEXT_SYMBOLS_H

#include "base/range.h"
#include "text/packed.h"

struct symbols {
    struct string string;             /* its bytes are NULL if the text is only packed */
    const struct packed_text *packed; /* or NULL */
};

static inline bool is_flat(const struct symbols *symbols)
{
    return symbols->string.bytes != NULL;
}

static inline uint32_t symbol_at(const struct symbols *symbols, uint32_t position)
{
    return is_flat(symbols) ? code_at(&symbols->string, position)
                            : packed_symbol(symbols->packed, position);
}

/* Starts to load the symbol at a position. */
static inline void prefetch_symbol(const struct symbols *symbols, uint32_t position)
{
    prefetch(is_flat(symbols) ? code_address(&symbols->string, position)
                              : symbols->packed->digits + position / DIGITS_IN_BYTE);
}

/* These do as match_forward and match_backward. */
static inline uint32_t match_symbols_forward(const struct symbols *symbols, uint32_t a, uint32_t b,
                                             uint32_t limit)
{
    return is_flat(symbols) ? match_forward(&symbols->string, a, b, limit)
                            : match_packed_forward(symbols->packed, a, b, limit);
}

static inline uint32_t match_symbols_backward(const struct symbols *symbols, uint32_t a, uint32_t b,
                                              uint32_t limit)
{
    return is_flat(symbols) ? match_backward(&symbols->string, a, b, limit)
                            : match_packed_backward(symbols->packed, a, b, limit);
}

enum {
    PIECE_LENGTH = 4096
};

/* Returns the first PIECE_LENGTH symbols of [from, to), or all. `buffer` has room for that many. */
static inline struct string read_piece(const struct symbols *symbols, uint32_t from, uint32_t to,
                                       uint8_t *buffer)
{
    struct string piece = symbols->string;
    piece.length = MIN(to - from, PIECE_LENGTH);
    assert(piece.length <= __builtin_object_size(buffer, 0));
    piece.bytes = is_flat(symbols) ? code_address(&symbols->string, from) : buffer;
    if (!is_flat(symbols))
        unpack_symbols(symbols->packed, from, from + piece.length, buffer);
    return piece;
}

/* Position p of the text is position p - start of the string. Free `copy`. */
struct window {
    struct string string;
    uint32_t start;
    uint8_t *copy; /* NULL if the text is flat */
};

bool open_window(struct window *window, const struct symbols *symbols, struct range range);

static inline const uint8_t *window_address(const struct window *window, uint32_t position)
{
    assert(position - window->start <= window->string.length);
    return code_address(&window->string, (size_t)position - window->start);
}

/* Gives a packer some symbols, which must be bytes. */
bool pack_range(struct packer *packer, const struct symbols *symbols, struct range range);

/* Returns a packed text of some symbols, with the banks that packer_open gives it; or NULL. */
struct packed_text *pack_symbols(const struct symbols *symbols, struct range range,
                                 uint8_t fourth_base, const uint64_t *masked);

#endif
