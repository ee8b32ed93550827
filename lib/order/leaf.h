/*
 * A *leaf* is a suffix that has found its place in the order. It has 64 bits, from the highest to
 * the lowest:
 *
 *      lcp with the next leaf (29)    marked (1)    start (34)
 *
 * `marked` is the bit that the request of the walk has for that start. Read the lcp by lcp_after
 * (order.h), since a great one does not fit.
 */
#ifndef ORDER_LEAF_H
#define ORDER_LEAF_H

#include "base/bits.h"

typedef uint64_t leaf_bits;

enum {
    MARKED_SHIFT = 34,
    LCP_SHIFT = 35,
    MAX_LCP = (1 << (64 - LCP_SHIFT)) - 1
};

static inline uint64_t start_of(leaf_bits leaf)
{
    return leaf & low_bits(MARKED_SHIFT);
}

static inline bool is_marked(leaf_bits leaf)
{
    return leaf >> MARKED_SHIFT & 1;
}

/* Returns the lcp that a leaf holds. From MAX_LCP on, it is only a lower bound. */
static inline uint32_t stored_lcp(leaf_bits leaf)
{
    return (uint32_t)(leaf >> LCP_SHIFT);
}

/* Replaces all but the start and `marked`. */
static inline uint64_t with_high_bits(uint64_t suffix, uint32_t bits)
{
    return (suffix & low_bits(LCP_SHIFT)) | (uint64_t)bits << LCP_SHIFT;
}

static inline leaf_bits as_leaf(uint64_t suffix, uint32_t lcp_next)
{
    return with_high_bits(suffix, lcp_next < MAX_LCP ? lcp_next : MAX_LCP);
}

#endif
