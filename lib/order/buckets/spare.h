/*
 * A thread's *spare* memory beside its bucket. Each step that writes there first asks for the room
 * that it needs, and leaves nothing that a later step reads.
 */
#ifndef ORDER_BUCKETS_SPARE_H
#define ORDER_BUCKETS_SPARE_H

#include "base/memory.h"
#include "order/buckets/keyed_suffix.h"

/* Starts zeroed. */
struct spare {
    keyed_suffix *suffixes;
    size_t size;
};

static inline void spare_free(struct spare *spare)
{
    free(spare->suffixes);
    *spare = (struct spare){0};
}

/* Returns room for `count` > 0 suffixes, or NULL. What the spare memory held is lost. */
static inline keyed_suffix *borrow_spare(struct spare *spare, size_t count)
{
    if (count <= spare->size)
        return spare->suffixes;
    spare_free(spare);
    size_t size = count + count / 8;
    spare->suffixes = new_dense_array(size, sizeof *spare->suffixes);
    spare->size = spare->suffixes ? size : 0;
    return spare->suffixes;
}

#endif
