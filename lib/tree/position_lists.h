/*
 * A list of entries for each text position, most of them empty. The entries lie in numbered slots,
 * list after list.
 */
#ifndef TREE_POSITION_LISTS_H
#define TREE_POSITION_LISTS_H

#include "base/bits.h"
#include "base/threads.h"

struct entry {
    uint32_t item;
    uint32_t value; /* the caller's */
};

struct position_lists {
    uint64_t *occupied;
    uint64_t *occupied_words;  /* of `occupied`: small enough for the cache, and mostly 0 */
    uint32_t *occupied_before; /* each word of `occupied` */
    uint32_t *bounds;          /* list k has the slots [bounds[k], bounds[k + 1]) */
    struct entry *in_slot;
    uint32_t slot_count;
};

/* Items, each of which gets an entry at every position of a range. */
struct ranged_items {
    size_t count;
    struct range (*range)(const void *context, size_t item);
    /* Calls position_lists_put for every entry in a part of the text. */
    void (*put)(const void *context, struct position_lists *lists, struct range part);
    const void *context;
};

/* False if memory is short; free them either way. */
bool position_lists_build(struct position_lists *lists, uint32_t length,
                          const struct ranged_items *items, unsigned threads);
void position_lists_free(struct position_lists *lists);

/* Frees all but the slots, which can then be found only by number. */
void position_lists_forget_positions(struct position_lists *lists);

/* The list of an occupied position. Those of neighbouring occupied positions are consecutive. */
static inline uint32_t position_list(const struct position_lists *lists, uint32_t position)
{
    uint64_t earlier = lists->occupied[position / 64] & ((UINT64_C(1) << position % 64) - 1);
    return lists->occupied_before[position / 64] + count_bits(earlier);
}

static inline void position_lists_put(struct position_lists *lists, uint32_t list,
                                      struct entry entry)
{
    lists->in_slot[--lists->bounds[list]] = entry;
}

#endif
