/*
 * Every choice of a case is a *draw*. Draws come from a fuzzer's bytes while those last, and then
 * from a seeded sequence. A copy of the struct gives the same draws again.
 */
#ifndef CASES_DRAWS_H
#define CASES_DRAWS_H

#include "failure.h"

struct draws {
    uint64_t state;
    const uint8_t *bytes;
    size_t size;
};

/* Returns a number below the bound, which is from 1 to 2^32. */
uint32_t draw(struct draws *draws, size_t bound);

/* Returns a number of [least, most]. Each power of two above `least` is about as likely. */
uint32_t draw_scaled(struct draws *draws, uint32_t least, uint32_t most);

/*
 * Returns one of 4, 8, 12, 16, 24, 32, 48 and so on up to about `most`, or a number next to it.
 * Faults lie at such edges of limbs, keys and unrolled loops.
 */
uint32_t draw_round(struct draws *draws, uint32_t most);

/* Returns a number below the bound, mostly the first or the last. */
uint32_t draw_with_ends(struct draws *draws, uint32_t bound);

static inline bool one_in(struct draws *draws, size_t odds)
{
    return draw(draws, odds) == odds - 1;
}

#define DRAW_FROM(draws, array) ((array)[draw(draws, COUNT_OF(array))])

/*
 * Returns draws of their own, with up to `size` of the bytes, so that a mutation moves no others.
 */
struct draws split_draws(struct draws *draws, size_t size);

#endif
