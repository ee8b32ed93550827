/*
 * A filter before the sort. A factor cannot repeat if a shorter *k-mer* within it does not, and in
 * most text few long factors repeat. A position is a *candidate* unless hashing proves that of its
 * factor. So the hashes only spare work, and decide no row.
 */
#ifndef MASKING_CANDIDATES_H
#define MASKING_CANDIDATES_H

#include "strands/strands.h"

/* Whether the filter is used for factors of this length. If not, any position is a candidate. */
bool is_filtered(const struct strands *strands, uint32_t length);

/*
 * Returns a bit for each candidate, or NULL. Of two mirror images, mostly only one is a candidate.
 */
uint64_t *find_candidates(const struct strands *strands, uint32_t length, unsigned threads);

#endif
