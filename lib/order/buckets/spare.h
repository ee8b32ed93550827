/*
 * A thread's *spare* memory beside its bucket. Each step that writes there first asks for the room
 * that it needs, and leaves nothing that a later step reads.
 */
#ifndef ORDER_BUCKETS_SPARE_H
#define ORDER_BUCKETS_SPARE_H

#include "base/memory.h"
#include "order/buckets/suffix_word.h"

/* Starts zeroed. */
struct spare {
    suffix_word *words;
    size_t size;
};

static inline void spare_free(struct spare *spare)
{
    free(spare->words);
    *spare = (struct spare){0};
}

/* Returns room for `count` > 0 words, or NULL. What the spare memory held is lost. */
static inline suffix_word *borrow_spare(struct spare *spare, size_t count)
{
    if (count <= spare->size)
        return spare->words;
    spare_free(spare);
    size_t size = count + count / 8;
    spare->words = new_dense_array(size, sizeof *spare->words);
    spare->size = spare->words ? size : 0;
    return spare->words;
}

#endif
