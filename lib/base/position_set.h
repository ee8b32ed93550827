/*
 * A set of text positions that finds the nearest members quickly. It is a bit for each position
 * and, for each block of them, the nearest member on either side of its start. Where members are
 * rare those small tables answer alone, and the pages of bits that hold none are never touched.
 */
#ifndef BASE_POSITION_SET_H
#define BASE_POSITION_SET_H

#include "base/bits.h"

enum {
    POSITION_BLOCK = 4096
};

struct position_set {
    uint32_t length;
    uint64_t *bits;        /* NULL in a set that was never opened, which is empty */
    uint32_t *first_from;  /* [block]: the first member at or after its start, or `length` */
    uint32_t *last_before; /* [block]: one more than the last member before its start, or 0 */
};

/* Opens a set of positions below `length`, to be filled and then sealed. */
bool position_set_open(struct position_set *set, uint32_t length);

/* Adds the 64 positions from a multiple of 64. Each block is filled by one thread, in order. */
static inline void position_set_add_limb(struct position_set *set, uint32_t first, uint64_t members)
{
    assert(first % 64 == 0 && first <= set->length);
    if (members == 0)
        return;
    set->bits[first / 64] = members;
    set->last_before[first / POSITION_BLOCK + 1] = first + highest_bit(members) + 1;
    if (set->first_from[first / POSITION_BLOCK] == set->length)
        set->first_from[first / POSITION_BLOCK] = first + lowest_bit(members);
}

void position_set_seal(struct position_set *set);
void position_set_free(struct position_set *set);

/* Returns the first member at or after `position`, or else `length`. */
static inline uint32_t next_member(const struct position_set *set, uint32_t position)
{
    assert(position <= set->length);
    if (!set->bits)
        return set->length;
    uint32_t first = set->first_from[position / POSITION_BLOCK];
    uint32_t limb = position / 64;
    if (first >= position)
        return first;
    uint64_t ahead = set->bits[limb] >> position % 64;
    if (ahead)
        return position + lowest_bit(ahead);
    for (limb++; limb % (POSITION_BLOCK / 64) != 0 && limb <= set->length / 64; limb++)
        if (set->bits[limb])
            return limb * 64 + lowest_bit(set->bits[limb]);
    return set->first_from[position / POSITION_BLOCK + 1];
}

/* Returns the first position at or after `position` that is no member, or else `length`. */
uint32_t next_non_member(const struct position_set *set, uint32_t position);

/* Returns one more than the last member before `position`, or else 0. */
uint32_t after_previous_member(const struct position_set *set, uint32_t position);

#endif
