/*
 * The lcp of each suffix and the next in order, computed when it is asked for.
 *
 * Most values in real text are small, and comparing the first 32 bytes finds them. That costs one
 * cache miss for a suffix. An array of all lcps would cost three to build, and four bytes a symbol.
 *
 * For the others, the lcp is kept as a *sample* at every 32nd text position. It falls by at most 1
 * from one position to the next, so a sample is a lower bound for the 31 after it, and comparing on
 * from those bounds takes O(32 n) symbols in all. This is the sparse Phi method of Karkkainen,
 * Manzini and Puglisi.
 */
#ifndef ORDER_ARRAY_LCP_H
#define ORDER_ARRAY_LCP_H

#include "text/string_view.h"

struct suffixes {
    struct string string;
    const uint32_t *order; /* the suffix array */
    const uint32_t *lcp_samples;
};

/* Returns the samples of a suffix array, which the caller frees; or NULL. */
uint32_t *sample_lcps(const struct string *string, const uint32_t *order, unsigned threads);

/*
 * Writes the lcp of `count` suffixes, from the rank `first` on, with their next. That of the last
 * suffix is 0. Barriers are ignored.
 */
void compute_lcp(const struct suffixes *suffixes, uint32_t first, uint32_t count, uint32_t *lcp);

#endif
