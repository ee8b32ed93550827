/* Sorts keyed suffixes by key, as fast as a cache allows. */
#ifndef ORDER_BUCKETS_KEY_SORT_H
#define ORDER_BUCKETS_KEY_SORT_H

#include "order/buckets/spare.h"

/* Sorts stably, a `piece` at a time, and in time linear in `count` if the pieces are few. */
bool sort_by_key(keyed_suffix *suffixes, uint32_t count, uint32_t piece, struct spare *memory);

/* Does as sort_by_key where no two keys are equal, and is faster if they lie close together. */
bool sort_by_distinct_key(keyed_suffix *suffixes, uint32_t count, struct spare *memory);

#endif
