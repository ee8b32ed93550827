/*
 * A set of positive depths that gives up its deepest first. It is a tree of bit limbs, so each
 * operation takes at most log64(n) <= 6 steps.
 */
#ifndef TREE_DEPTH_SET_H
#define TREE_DEPTH_SET_H

#include "base/bits.h"

struct depth_set {
    uint32_t deepest; /* 0 if the set is empty */
    uint32_t max_depth;
    unsigned height;
    uint64_t *levels[6]; /* a bit is set where the limb below it is not 0 */
};

bool depth_set_init(struct depth_set *set, uint32_t max_depth);
void depth_set_free(struct depth_set *set);

/* Adds a depth, and returns whether it is new to the set. */
static inline bool depth_set_add(struct depth_set *set, uint32_t depth)
{
    assert(depth > 0 && depth <= set->max_depth);
    if (bit_test(set->levels[0], depth))
        return false;
    if (depth > set->deepest)
        set->deepest = depth;
    for (unsigned level = 0; level < set->height; level++, depth /= 64) {
        bool was_empty = set->levels[level][depth / 64] == 0;
        bit_set(set->levels[level], depth);
        if (!was_empty)
            break;
    }
    return true;
}

/* Finds the new deepest when the limb that held the old one has become empty. */
void depth_set_climb(struct depth_set *set);

static inline void depth_set_drop_deepest(struct depth_set *set)
{
    assert(set->deepest > 0);
    uint32_t limb = set->deepest / 64;
    bit_clear(set->levels[0], set->deepest);
    if (set->levels[0][limb])
        set->deepest = limb * 64 + highest_bit(set->levels[0][limb]);
    else
        depth_set_climb(set);
}

#endif
