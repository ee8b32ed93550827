/* Splits a tie by keys that hold its members' next symbols. */
#ifndef ORDER_BUCKETS_NEXT_SYMBOLS_H
#define ORDER_BUCKETS_NEXT_SYMBOLS_H

#include "order/buckets/ties.h"

/* Splits all suffixes of a bucket by the keys that they were filed with. */
void split_by_first_keys(struct ties *ties, const struct bucket *bucket);

/* Gives the members new keys, and splits by those. */
void split_by_next_symbols(struct ties *ties, struct tie tie);

/*
 * Corrects the lcps beside inexact keys. All ties must have been split, so that the neighbours are
 * known.
 */
void settle_doubts(struct ties *ties);

#endif
