/*
 * Range minima by a tree of block minima. Level 0 is the caller's keys, and each entry of a higher
 * level is the least of 64 below it. A query scans at most two blocks on each of log64(n) levels.
 * For maxima, give the complements of the keys.
 */
#ifndef BASE_MINIMA_H
#define BASE_MINIMA_H

#include "base/stored.h"

/* Loads at most 64 keys. False, here and from the queries, means that stored data is damaged. */
typedef bool key_loader(const void *source, size_t first, size_t count, uint64_t *keys);

struct minima {
    key_loader *load;
    const void *source;
    size_t count;
    struct stored levels; /* from level 1 up, whole blocks only */
};

/* Fills in `levels`, whose bytes the caller frees. False if memory is short. */
bool minima_build(struct minima *minima);

/* Finds the least key in [from, to). */
bool minima_least(const struct minima *minima, size_t from, size_t to, uint64_t *least);

/* Moves `*from` to the first key in [*from, to) that is at most `bound`, or else to `to`. */
bool minima_seek(const struct minima *minima, size_t *from, size_t to, uint64_t bound);

#endif
