/*
 * A suffix in a bucket is *keyed*, and has 64 bits, from the highest to the lowest:
 *
 *      as it is filed              key (26)  left digit (2)  inexact (1)  marked (1)  start (34)
 *      while it is being sorted    key (28)                  inexact (1)  marked (1)  start (34)
 *      once it is a leaf (leaf.h)  lcp with the next (29)                 marked (1)  start (34)
 *
 * The *key* is what the suffixes are sorted by next. The first one is the bits after the bucket's
 * prefix; ties.c describes the later ones. The left digit is that of the symbol before the suffix,
 * for the sieve. `marked` is only carried along.
 *
 * A suffix is *inexact* if its digits may not tell its symbols, because of a break (packed.h). The
 * break may lie within the key; or within the bucket's prefix, so that all of the key is made up;
 * or just before the suffix, where it spoils only the left digit. All three are treated alike. On
 * flat strands every suffix is filed as inexact, and only the sieve looks at that.
 */
#ifndef ORDER_BUCKETS_KEYED_SUFFIX_H
#define ORDER_BUCKETS_KEYED_SUFFIX_H

#include <stdatomic.h>

#include "order/leaf.h"

typedef uint64_t keyed_suffix;

enum {
    FIRST_KEY_SYMBOLS = 13, /* of packed strands, as are the next */
    KEY_SYMBOLS = 14,
    FIRST_KEY_BITS = 2 * FIRST_KEY_SYMBOLS,
    KEY_BITS = 2 * KEY_SYMBOLS,
    MAX_KEY = (1 << KEY_BITS) - 1,
    KEY_SHIFT = 36,
    INEXACT_SHIFT = LCP_SHIFT
};

/*
 * In virtual machines that guard against speculation, a load waits until the addresses of all
 * earlier stores are known. A loop that stores where its loads say then runs at the latency of that
 * chain. So such loops take BATCH suffixes at a time, loads before stores, which is twice as fast.
 */
enum {
    BATCH = 4
};

/* Stops the compiler from moving loads and stores across it. */
#define KEEP_ORDER() atomic_signal_fence(memory_order_seq_cst)

static inline bool is_inexact(keyed_suffix suffix)
{
    return suffix >> INEXACT_SHIFT & 1;
}

static inline uint32_t key_of(keyed_suffix suffix)
{
    return (uint32_t)(suffix >> KEY_SHIFT);
}

static inline unsigned left_digit_of(keyed_suffix suffix)
{
    return key_of(suffix) & 3;
}

static inline keyed_suffix without_left_digit(keyed_suffix suffix)
{
    return suffix & ~(UINT64_C(3) << KEY_SHIFT);
}

static inline keyed_suffix with_key(keyed_suffix suffix, uint32_t key, bool inexact)
{
    assert(key <= MAX_KEY);
    return with_high_bits(suffix, key << 1 | inexact);
}

#endif
