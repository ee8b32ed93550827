#include "base/position_set.h"

#include "base/memory.h"

/* Returns the entries of each table: one for each block, and one beyond the last. */
static size_t count_blocks(uint32_t length)
{
    return length / POSITION_BLOCK + 2;
}

bool position_set_open(struct position_set *set, uint32_t length)
{
    size_t limbs = bit_limbs(length);
    size_t blocks = count_blocks(length);
    *set = (struct position_set){.length = length};
    set->bits =
        new_zeroed_array(limbs + blocks, sizeof *set->bits); /* the tables come after the bits */
    if (!set->bits)
        return false;
    set->first_from = (uint32_t *)(set->bits + limbs);
    set->last_before = set->first_from + blocks;
    for (size_t block = 0; block < blocks; block++)
        set->first_from[block] = length;
    return true;
}

void position_set_seal(struct position_set *set)
{
    size_t blocks = count_blocks(set->length);
    for (size_t block = blocks - 1; block-- > 0;)
        set->first_from[block] = MIN(set->first_from[block], set->first_from[block + 1]);
    for (size_t block = 1; block < blocks; block++)
        set->last_before[block] = MAX(set->last_before[block], set->last_before[block - 1]);
}

void position_set_free(struct position_set *set)
{
    free(set->bits);
    set->bits = NULL;
}

uint32_t next_non_member(const struct position_set *set, uint32_t position)
{
    for (; set->bits; position = (position | 63) + 1) {
        uint64_t ahead = ~set->bits[position / 64] >> position % 64;
        if (ahead)
            return position + lowest_bit(ahead);
    }
    return position;
}

uint32_t after_previous_member(const struct position_set *set, uint32_t position)
{
    assert(position <= set->length);
    if (!set->bits)
        return 0;
    uint32_t block = position / POSITION_BLOCK;
    if (set->first_from[block] >= position)
        return set->last_before[block];
    uint32_t limb = position / 64;
    uint64_t behind = set->bits[limb] & low_bits(position % 64);
    while (!behind) {
        limb--;
        behind = set->bits[limb];
    }
    return limb * 64 + highest_bit(behind) + 1;
}
