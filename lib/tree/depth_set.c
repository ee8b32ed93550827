#include "tree/depth_set.h"

#include "base/memory.h"

bool depth_set_init(struct depth_set *set, uint32_t max_depth)
{
    *set = (struct depth_set){.max_depth = max_depth};
    size_t offsets[COUNT_OF(set->levels)];
    size_t total = 0;
    size_t limbs = (size_t)max_depth + 1;
    do {
        limbs = bit_limbs(limbs - 1);
        assert(set->height < COUNT_OF(set->levels));
        offsets[set->height++] = total;
        total += limbs;
    } while (limbs > 1);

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
    /* Up, clearing the bit of each limb that is now empty, until a limb is not. */
    uint32_t limb = set->deepest / 64;
    unsigned level = 1;
    for (; level < set->height; level++) {
        bit_clear(set->levels[level], limb);
        limb /= 64;
        if (set->levels[level][limb])
            break;
    }
    if (level == set->height) {
        set->deepest = 0;
        return;
    }
    /* Down, by the highest bit of each limb. */
    for (; level > 0; level--)
        limb = limb * 64 + highest_bit(set->levels[level][limb]);
    set->deepest = limb * 64 + highest_bit(set->levels[0][limb]);
}
