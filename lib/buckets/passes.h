/* Fills the buckets, a share of them in each pass over the text. */
#ifndef BUCKETS_PASSES_H
#define BUCKETS_PASSES_H

#include "buckets/buckets.h"

static inline bool has_next_pass(const struct buckets *buckets)
{
    return buckets->pass.to < buckets->count;
}

/* Fills the buckets of the next pass, in place of the last. False if memory is short. */
bool fill_next_pass(struct buckets *buckets);

/* One of the current pass. */
struct bucket bucket_at(const struct buckets *buckets, uint32_t number);

#endif
