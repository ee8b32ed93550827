/*
 * A filter before the sort. A factor cannot repeat if a shorter *k-mer* within it does not, and in
 * most text few long factors repeat. A position is a *candidate* unless hashing proves that of its
 * factor. So the hashes only spare work, and decide no row.
 */
#ifndef MASKING_CANDIDATES_H
#define MASKING_CANDIDATES_H

#include "masking/collector.h"
#include "order/order.h"

/* Whether the filter is used for a search. If not, any position is a candidate. */
bool is_filtered(const struct strands *strands, const struct copy_search *search);

/*
 * Returns a bit for each candidate, or NULL. Of two mirror images, mostly only one is a candidate.
 * It may set some of the search's flags on the way.
 */
uint64_t *find_candidates(const struct order *order, const struct copy_search *search);

#endif
