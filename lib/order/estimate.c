/* What a tree will take in memory, from the figures of cst-bench(7). */
#include "order/choice.h"
#include "text/mask.h"
#include "text/nucleotides.h"

enum {
    BYTES_IF_PACKED = 2, /* for each symbol, the text included */
    BYTES_IF_FLAT = 4,
    BYTES_IN_SUFFIX_ARRAY = 8,
    BYTES_IF_LINEAR = 14, /* induced sorting takes four bytes for each code */
    BYTES_OF_WIDE_TEXT = 20,
    BYTES_IN_RUN_OF_N = 40, /* each has a mark and a node, all on one path */
    FIXED_BYTES = 4000000
};

/* Returns the unmasked N and X in a text of nucleotides, and 0 for any other text. */
static uint64_t count_unknown(const cst_text *text, const struct symbols *symbols)
{
    if (has_dictionary(text))
        return 0;
    uint64_t unknown[BYTE_ALPHABET / 64] = {0};
    for (const uint8_t *letter = (const uint8_t *)UNKNOWN_BASES; *letter; letter++)
        if (!text_is_masked(text, *letter))
            bit_set(unknown, *letter);
    uint32_t count = count_masked(unknown, symbols);
    if (count == 0)
        return 0;
    struct composition composition = {0};
    uint8_t buffer[PIECE_LENGTH];
    for (uint32_t from = 0; from < text->length; from += PIECE_LENGTH) {
        struct string piece = read_piece(symbols, from, text->length, buffer);
        add_to_composition(&composition, piece.bytes, piece.length, false);
    }
    return is_nucleotide(composition, text->length) ? count : 0;
}

uint64_t cst_estimate_memory(const cst_text *text)
{
    struct symbols symbols;
    if (!text_symbols(text, &symbols) || symbols.string.shift != 0)
        return (uint64_t)text->length * BYTES_OF_WIDE_TEXT + FIXED_BYTES;
    static const uint64_t bytes_for[] = {[PACKED_BUCKETS] = BYTES_IF_PACKED,
                                         [FLAT_BUCKETS] = BYTES_IF_FLAT,
                                         [SUFFIX_ARRAY] = BYTES_IN_SUFFIX_ARRAY};
    uint64_t each = text->sorter == CST_SORTER_LINEAR
                        ? BYTES_IF_LINEAR
                        : bytes_for[choose_sorter(text, &symbols, 1).sorter];
    return text->length * each + count_unknown(text, &symbols) * BYTES_IN_RUN_OF_N + FIXED_BYTES;
}
