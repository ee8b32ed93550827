#include "text/symbols.h"

bool open_window(struct window *window, const struct symbols *symbols, struct range range)
{
    assert(range.from <= range.to && range.to <= symbols->string.length);
    *window = (struct window){symbols->string, range.from, NULL};
    window->string.length = range.to - range.from;
    if (is_flat(symbols)) {
        window->string.bytes = code_address(&symbols->string, range.from);
        return true;
    }
    window->copy = new_dense_array(window->string.length, 1);
    window->string.bytes = window->copy;
    if (window->copy)
        unpack_symbols(symbols->packed, range.from, range.to, window->copy);
    return window->copy != NULL;
}

bool pack_range(struct packer *packer, const struct symbols *symbols, struct range range)
{
    assert(symbols->string.shift == 0);
    uint8_t buffer[PIECE_LENGTH];
    for (uint32_t from = range.from; from < range.to;) {
        struct string piece = read_piece(symbols, from, range.to, buffer);
        if (!packer_add(packer, piece.bytes, piece.length))
            return false;
        from += piece.length;
    }
    return true;
}

struct packed_text *pack_symbols(const struct symbols *symbols, struct range range,
                                 uint8_t fourth_base, const uint64_t *masked)
{
    struct packer packer;
    if (packer_open(&packer, fourth_base, masked, range.to - range.from) &&
        pack_range(&packer, symbols, range))
        return packer_finish(&packer);
    packed_text_free(packer.packed);
    return NULL;
}
