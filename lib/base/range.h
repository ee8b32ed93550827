/* Ranges of positions or ranks. `to` is excluded. */
#ifndef BASE_RANGE_H
#define BASE_RANGE_H

#include <stdint.h>

struct range {
    uint32_t from, to;
};

/* Returns what two ranges share. If that is nothing, its `from` may be above its `to`. */
static inline struct range intersect(struct range a, struct range b)
{
    return (struct range){a.from > b.from ? a.from : b.from, a.to < b.to ? a.to : b.to};
}

/* Returns the first index in a range of ascending numbers whose number is at least `least`. */
static inline uint32_t first_at_least(const uint32_t *numbers, struct range range, uint32_t least)
{
    while (range.from < range.to) {
        uint32_t middle = range.from + (range.to - range.from) / 2;
        if (numbers[middle] < least)
            range.from = middle + 1;
        else
            range.to = middle;
    }
    return range.from;
}

/* A range of the positions of two strands, which may need 33 bits. */
struct wide_range {
    uint64_t from, to;
};

static inline struct wide_range intersect_wide(struct wide_range a, struct wide_range b)
{
    return (struct wide_range){a.from > b.from ? a.from : b.from, a.to < b.to ? a.to : b.to};
}

#endif
