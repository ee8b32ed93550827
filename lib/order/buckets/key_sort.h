/* Sorts keyed suffixes by key, as fast as a cache allows. */
#ifndef ORDER_BUCKETS_KEY_SORT_H
#define ORDER_BUCKETS_KEY_SORT_H

#include "order/buckets/spare.h"

/* Sorts stably, and in time linear in `count`. */
bool sort_by_key(keyed_suffix *suffixes, uint32_t count, struct spare *memory);

/* Does the same with spare memory for only a piece of them, by merging one piece after another. */
bool sort_in_pieces(keyed_suffix *suffixes, uint32_t count, uint32_t piece, struct spare *memory);

/* Does as sort_by_key where no two keys are equal, and is faster if they lie close together. */
bool sort_by_distinct_key(keyed_suffix *suffixes, uint32_t count, struct spare *memory);

#endif
