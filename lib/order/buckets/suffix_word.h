/*
 * A suffix in a bucket is one 64-bit word, from its highest bits to its lowest:
 *
 *      as it is filed              key (26)  left digit (2)  cut (1)  marked (1)  start (34)
 *      while it is being sorted    key (28)                  cut (1)  marked (1)  start (34)
 *      once it is a leaf (leaf.h)  lcp with the next (29)             marked (1)  start (34)
 *
 * The *key* is what the words are sorted by next. The first one is the bits after the
 * bucket's prefix; ties.c describes the later ones. The left digit is that of the symbol before the
 * suffix, for the sieve. `marked` is only carried along.
 *
 * A word is *cut* if its digits may not tell its symbols, because of a break (packed.h). The break
 * may lie within the key; or within the bucket's prefix, so that all of the key is made up; or just
 * before the suffix, where it spoils only the left digit. All three are treated alike. On coded
 * strands every word is filed as cut, and only the sieve looks at that.
 */
#ifndef ORDER_BUCKETS_SUFFIX_WORD_H
#define ORDER_BUCKETS_SUFFIX_WORD_H

#include <stdatomic.h>

#include "order/leaf.h"

typedef uint64_t suffix_word;

enum {
    FIRST_KEY_SYMBOLS = 13, /* of packed strands, as are the next */
    KEY_SYMBOLS = 14,
    FIRST_KEY_BITS = 2 * FIRST_KEY_SYMBOLS,
    KEY_BITS = 2 * KEY_SYMBOLS,
    MAX_KEY = (1 << KEY_BITS) - 1,
    KEY_SHIFT = 36,
    CUT_SHIFT = LCP_SHIFT
};

/*
 * In virtual machines that guard against speculation, a load waits until the addresses of all
 * earlier stores are known. A loop that stores where its loads say then runs at the latency of that
 * chain. So such loops take BATCH words at a time, loads before stores, which is twice as fast.
 */
enum {
    BATCH = 4
};

/* Stops the compiler from moving loads and stores across it. */
#define KEEP_ORDER() atomic_signal_fence(memory_order_seq_cst)

static inline bool is_cut(suffix_word word)
{
    return word >> CUT_SHIFT & 1;
}

static inline uint32_t key_of(suffix_word word)
{
    return (uint32_t)(word >> KEY_SHIFT);
}

static inline unsigned left_digit_of(suffix_word word)
{
    return key_of(word) & 3;
}

static inline suffix_word without_left_digit(suffix_word word)
{
    return word & ~(UINT64_C(3) << KEY_SHIFT);
}

static inline suffix_word with_key(suffix_word word, uint32_t key, bool cut)
{
    assert(key <= MAX_KEY);
    return with_high_bits(word, key << 1 | cut);
}

#endif
