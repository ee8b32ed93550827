/*
 * A filter before the sort. A factor cannot repeat if a shorter *word* within it does not, and in
 * most text few long factors repeat. A position is a *candidate* unless hashing proves that of its
 * factor. So the hashes only spare work, and decide no row.
 */
#ifndef MASKING_CANDIDATES_H
#define MASKING_CANDIDATES_H

#include "strands/strands.h"

/* Returns a bit for each candidate of the strands, for factors of this length; or NULL. */
uint64_t *find_candidates(const struct strands *strands, uint32_t length, unsigned threads);

#endif
