/*
 * Fills the buckets. Each *pass* over the text fills a range of them, in the memory of the pass
 * before. The first pass is smaller than the others: it serves as a sample of how hard the text is.
 */
#ifndef ORDER_BUCKETS_PASSES_H
#define ORDER_BUCKETS_PASSES_H

#include "order/buckets/buckets.h"

/* Numbers the buckets and counts the suffixes in each. Free them even if it fails. */
bool buckets_open(struct buckets *buckets, const struct order *order,
                  const struct order_request *request);
void buckets_free(struct buckets *buckets);

static inline bool has_next_pass(const struct buckets *buckets)
{
    return buckets->pass.to < buckets->count;
}

/*
 * Fills the buckets of the next pass, in place of the last. CST_TOO_MANY if its suffixes cannot be
 * counted in 32 bits: one symbol then occurs about that often.
 */
cst_status fill_next_pass(struct buckets *buckets);

/* Returns a bucket of the current pass. */
struct bucket bucket_at(const struct buckets *buckets, uint32_t number);

#endif
