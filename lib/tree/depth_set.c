#include "tree/depth_set.h"

#include "base/memory.h"

bool depth_set_init(struct depth_set *set, uint32_t max_depth)
{
    *set = (struct depth_set){.max_depth = max_depth};
    size_t offsets[COUNT_OF(set->levels)];
    size_t total = 0;
    size_t words = (size_t)max_depth + 1;
    do {
        words = bit_words(words - 1);
        assert(set->height < COUNT_OF(set->levels));
        offsets[set->height++] = total;
        total += words;
    } while (words > 1);

    uint64_t *all = new_zeroed_array(total, sizeof *all);
    if (!all)
        return false;
    set->levels[0] = all;
    for (unsigned level = 1; level < set->height; level++)
        set->levels[level] = all + offsets[level];
    return true;
}

void depth_set_free(struct depth_set *set)
{
    free(set->levels[0]);
}

void depth_set_climb(struct depth_set *set)
{
    /* Up, clearing the bit of each word that is now empty, until a word is not. */
    uint32_t word = set->deepest / 64;
    unsigned level = 1;
    for (; level < set->height; level++) {
        bit_clear(set->levels[level], word);
        word /= 64;
        if (set->levels[level][word])
            break;
    }
    if (level == set->height) {
        set->deepest = 0;
        return;
    }
    /* Down, by the highest bit of each word. */
    for (; level > 0; level--)
        word = word * 64 + highest_bit(set->levels[level][word]);
    set->deepest = word * 64 + highest_bit(set->levels[0][word]);
}
