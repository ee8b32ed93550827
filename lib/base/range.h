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

/* The same for the positions of two strands, which may need 33 bits. */
struct wide_range {
    uint64_t from, to;
};

static inline struct wide_range intersect_wide(struct wide_range a, struct wide_range b)
{
    return (struct wide_range){a.from > b.from ? a.from : b.from, a.to < b.to ? a.to : b.to};
}

#endif
