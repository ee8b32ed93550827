/* Each key is hashed to a counter of two bits, of which there are at least 16 for a word. */
#include "buckets/loners.h"

#include "base/bits.h"
#include "base/memory.h"

enum {
    MOST_COUNTER_BITS = 26
};

uint32_t drop_loners(suffix_word *words, uint32_t count, uint32_t symbols, uint64_t *scratch)
{
    const uint32_t golden_ratio = 0x9e3779b9;
    unsigned key_bits = 2 * MIN(symbols, KEY_SYMBOLS);
    if (count < 2 || highest_bit(count) + 2 > key_bits)
        return count; /* so few keys leave few loners */
    unsigned bits = MIN(highest_bit(count) + 5, MOST_COUNTER_BITS);
    memset(scratch, 0, (size_t)1 << (bits - 2));

    /* The low bit says that a key has been seen, and the high bit that it has been seen again. */
    for (uint32_t i = 0; i < count; i++) {
        uint32_t counter = (uint32_t)(words[i] >> (64 - key_bits)) * golden_ratio >> (32 - bits);
        uint64_t seen = UINT64_C(1) << counter % 32 * 2;
        scratch[counter / 32] |= seen | (scratch[counter / 32] & seen) << 1;
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t counter = (uint32_t)(words[i] >> (64 - key_bits)) * golden_ratio >> (32 - bits);
        words[kept] = words[i];
        kept += (uint32_t)(scratch[counter / 32] >> counter % 32 * 2 >> 1) & 1;
    }
    return kept;
}
