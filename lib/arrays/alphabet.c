#include "arrays/alphabet.h"

enum {
    KMER_OF_BASES = 12
};

/* Finds the occurrences of the commonest unmasked symbol. */
static bool count_commonest(const cst_text *text, const struct symbols *symbols, uint32_t *most)
{
    uint32_t *counts = new_zeroed_array(text->alphabet, sizeof *counts);
    if (!counts)
        return false;
    uint8_t buffer[PIECE_LENGTH];
    for (uint32_t from = 0; from < text->length; from += PIECE_LENGTH) {
        struct string piece = read_piece(symbols, from, text->length, buffer);
        for (uint32_t k = 0; k < piece.length; k++)
            counts[code_at(&piece, k)]++;
    }
    *most = 0;
    for (uint32_t code = 0; code < text->alphabet; code++)
        *most = MAX(*most, text_is_masked(text, code) ? 0 : counts[code]);
    free(counts);
    return true;
}

bool choose_kmer_length(const cst_text *text, const struct symbols *symbols, bool is_nucleotides,
                        uint32_t *length)
{
    uint32_t commonest;
    *length = KMER_OF_BASES;
    if (is_nucleotides)
        return true;
    if (!count_commonest(text, symbols, &commonest))
        return false;
    uint32_t rarity = MAX(text->unmasked / MAX(commonest, 1), 2);
    *length = 0;
    for (uint64_t odds = 1; odds < UINT64_C(1) << 2 * KMER_OF_BASES; odds *= rarity)
        ++*length;
    return true;
}
