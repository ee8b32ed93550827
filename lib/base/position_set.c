#include "base/position_set.h"

#include "base/memory.h"

/* Returns the entries of `first_from`: one for each block, and one beyond the last. */
static size_t count_blocks(uint32_t length)
{
    return length / POSITION_BLOCK + 2;
}

bool position_set_open(struct position_set *set, uint32_t length)
{
    size_t words = bit_words(length);
    size_t blocks = count_blocks(length);
    size_t words_of_table = howmany(blocks * sizeof *set->first_from, sizeof *set->bits);
    *set = (struct position_set){.length = length};
    set->bits = new_zeroed_array(words + words_of_table, sizeof *set->bits);
    if (!set->bits)
        return false;
    set->first_from = (uint32_t *)(set->bits + words);
    for (size_t block = 0; block < blocks; block++)
        set->first_from[block] = length;
    return true;
}

void position_set_seal(struct position_set *set)
{
    for (size_t block = count_blocks(set->length) - 1; block-- > 0;)
        set->first_from[block] = MIN(set->first_from[block], set->first_from[block + 1]);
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
    /* A binary search for the first place from which no member comes before `position`. */
    uint32_t low = 0;
    for (uint32_t high = position; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (next_member(set, middle) < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
