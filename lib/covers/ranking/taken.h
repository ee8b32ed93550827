/*
 * The positions that the rows of a ranking have covered so far. Both the taken and the free ones
 * come in large spans, so two summaries, with a bit for each limb, lead from one to the next.
 */
#ifndef COVERS_RANKING_TAKEN_H
#define COVERS_RANKING_TAKEN_H

#include "base/bits.h"
#include "base/memory.h"
#include "base/range.h"

struct taken {
    uint64_t *bits;
    uint64_t *limbs_begun, *limbs_full; /* those of `bits` that are not 0, and that are all ones */
    uint64_t length;                    /* of the strands together */
    uint64_t count;                     /* of the taken positions */
    uint32_t version;                   /* the rows taken so far */
};

/* Starts with all positions free. The caller frees `bits`. */
static inline bool taken_open(struct taken *taken, uint64_t length)
{
    size_t limbs = bit_limbs(length);
    size_t summary_limbs = bit_limbs(limbs);
    *taken = (struct taken){.bits = new_zeroed_array(limbs + 2 * summary_limbs, sizeof(uint64_t)),
                            .length = length};
    if (!taken->bits)
        return false;
    taken->limbs_begun = taken->bits + limbs;
    taken->limbs_full = taken->limbs_begun + summary_limbs;
    return true;
}

/* Takes the positions [from, to), of which there is at least one. */
static inline void take_positions(struct taken *taken, uint64_t from, uint64_t to)
{
    assert(from < to && to <= taken->length);
    taken->count += set_bits(taken->bits, from, to);
    for (uint64_t limb = from / 64; limb <= (to - 1) / 64; limb++) {
        bit_set(taken->limbs_begun, limb);
        if (taken->bits[limb] == UINT64_MAX)
            bit_set(taken->limbs_full, limb);
    }
}

/* Returns the first position in [from, to) that is taken, or free, or else `to`. */
static inline uint64_t next_position(const struct taken *taken, uint64_t from, uint64_t to,
                                     bool is_taken)
{
    uint64_t limb_end = MIN((from | 63) + 1, to);
    uint64_t found = next_bit(taken->bits, from, limb_end, is_taken);
    if (found < limb_end || limb_end == to)
        return found;
    const uint64_t *summary = is_taken ? taken->limbs_begun : taken->limbs_full;
    uint64_t limb = next_bit(summary, limb_end / 64, howmany(to, 64), is_taken);
    return next_bit(taken->bits, limb * 64, to, is_taken);
}

/* Returns the first span of free positions in [from, to), which is empty at `to` if none is. */
static inline struct wide_range next_free_span(const struct taken *taken, uint64_t from,
                                               uint64_t to)
{
    uint64_t start = next_position(taken, from, to, false);
    return (struct wide_range){start, next_position(taken, start, to, true)};
}

/*
 * Takes [from, to), and with it any free scrap beside it that is too short to hold a repeat of
 * min_length. That changes no row, and leaves fewer spans to look at.
 */
static inline void take_with_scraps(struct taken *taken, uint64_t from, uint64_t to,
                                    uint32_t min_length)
{
    uint64_t reach_end = to + MIN(min_length, taken->length - to);
    uint64_t before = next_position(taken, from - MIN(from, min_length), from, true);
    uint64_t after = next_position(taken, to, reach_end, true);
    take_positions(taken, before, after < reach_end ? after : to);
}

#endif
