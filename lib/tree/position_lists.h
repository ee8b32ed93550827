/*
 * A list of entries for each text position, most of them empty. A position whose list is not is
 * *occupied*. The entries lie in numbered *slots*, list after list.
 *
 * Entries come for whole ranges. In a long run, all 64 positions of a limb mostly have the same
 * ones, and may then *share* one list.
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
    uint32_t *bounds;  /* its list k has its slots [bounds[k], bounds[k + 1]) */
    size_t first_slot; /* from which those count */
    uint32_t slots;
};

struct limb_lists {
    uint32_t before : 31; /* the lists of earlier limbs in its part */
    uint32_t is_shared : 1;
};

struct position_lists {
    uint64_t *occupied; /* a bit for each position */
    struct limb_lists *limbs;
    uint64_t part_size;
    struct list_part *parts;
    unsigned part_count;
    struct entry *in_slot; /* of all parts, end to end */
    size_t slot_count;
};

/* An entry for every position of a range. */
struct ranged_entry {
    struct wide_range range;
    struct entry entry;
};

struct ranged_entries {
    size_t count;
    struct ranged_entry (*get)(const void *context, size_t number);
    const void *context;
    bool may_share; /* else each position has slots of its own */
};

/* Builds the lists on all threads. Free them even if it fails. */
bool position_lists_build(struct position_lists *lists, uint64_t length,
                          const struct ranged_entries *entries, unsigned threads);
void position_lists_free(struct position_lists *lists);

/* Frees all but the slots, which can then be found only by number. */
void position_lists_forget_positions(struct position_lists *lists);

static inline const struct list_part *part_holding(const struct position_lists *lists,
                                                   uint64_t position)
{
    return &lists->parts[position / lists->part_size];
}

/* Returns the number of an occupied position's list in its part. */
static inline uint32_t position_list(const struct position_lists *lists, uint64_t position)
{
    assert(bit_test(lists->occupied, position));
    struct limb_lists limb = lists->limbs[position / 64];
    uint64_t earlier = lists->occupied[position / 64] & low_bits(position % 64);
    return limb.before + (limb.is_shared ? 0 : count_bits(earlier));
}

#endif
