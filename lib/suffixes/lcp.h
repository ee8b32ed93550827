/*
 * The longest common prefix of each suffix and the next in order, computed when asked for.
 *
 * Most values in real text are short, and one vector comparison finds them: one cache miss for a
 * suffix, where a stored LCP array costs three, and four bytes a symbol. For the long ones, the
 * value is kept at every 32nd text position. It falls by at most 1 from a position to the next,
 * so a sample bounds its followers from below, and comparing on from those bounds takes O(32 n)
 * symbols in all (the sparse Phi method of Karkkainen, Manzini and Puglisi).
 */
#ifndef SUFFIXES_LCP_H
#define SUFFIXES_LCP_H

#include "text/string_view.h"

struct suffixes {
    struct string string;
    const uint32_t *order; /* the suffix array */
    uint32_t *lcp_samples;
};

/* Fills in `lcp_samples`, which the caller frees. False if memory is short. */
bool sample_lcp(struct suffixes *suffixes, unsigned threads);

/* The values for `count` ranks from `first`. That of the last suffix is 0. Ignores barriers. */
void compute_lcp(const struct suffixes *suffixes, uint32_t first, uint32_t count, uint32_t *lcp);

#endif
