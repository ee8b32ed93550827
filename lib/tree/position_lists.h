/*
 * A list of entries for each text position, most of them empty. A position whose list is not is
 * *occupied*. The entries lie in numbered *slots*, list after list.
 *
 * Two strands may have more of either than 32 bits can count. So the positions are divided into
 * *parts*, each of which numbers its own. The threads build them side by side.
 */
#ifndef TREE_POSITION_LISTS_H
#define TREE_POSITION_LISTS_H

#include "base/bits.h"
#include "base/threads.h"

struct entry {
    uint32_t item;
    uint32_t value; /* the caller's */
};

struct list_part {
    uint32_t *bounds; /* its list k has its slots [bounds[k], bounds[k + 1]) */
    struct entry *in_slot;
    uint32_t lists, slots;
};

struct position_lists {
    uint64_t *occupied;        /* a bit for each position */
    uint32_t *occupied_before; /* for each limb of those, the bits set before it in its part */
    uint64_t part_size;
    struct list_part *parts;
    uint32_t *bounds; /* of all parts, end to end; and so are the slots */
    struct entry *in_slot;
    size_t slot_count;
};

/* Items, each of which gets an entry at every position of a range. */
struct ranged_items {
    size_t count;
    struct wide_range (*range)(const void *context, size_t item);
    /* Calls position_lists_put for every entry in a part of the text. */
    void (*put)(const void *context, struct position_lists *lists, struct wide_range part);
    const void *context;
};

/* Builds the lists on all threads. Free them even if it fails. */
bool position_lists_build(struct position_lists *lists, uint64_t length,
                          const struct ranged_items *items, unsigned threads);
void position_lists_free(struct position_lists *lists);

/* Frees all but the slots, which can then be found only by number. */
void position_lists_forget_positions(struct position_lists *lists);

static inline const struct list_part *part_holding(const struct position_lists *lists,
                                                   uint64_t position)
{
    return &lists->parts[position / lists->part_size];
}

/*
 * Returns the number of an occupied position's list. That of the next occupied position in its part
 * follows it.
 */
static inline uint32_t position_list(const struct position_lists *lists, uint64_t position)
{
    assert(bit_test(lists->occupied, position));
    uint64_t earlier = lists->occupied[position / 64] & low_bits(position % 64);
    return lists->occupied_before[position / 64] + count_bits(earlier);
}

static inline void position_lists_put(const struct list_part *part, uint32_t list,
                                      struct entry entry)
{
    assert(list < part->lists && part->bounds[list] > 0 && part->bounds[list] <= part->slots);
    part->in_slot[--part->bounds[list]] = entry;
}

#endif
