/* Compares each symbol with the one before it, 64 at a time, in loops that vectorize. */
#ifndef PERIODS_NEIGHBOURS_H
#define PERIODS_NEIGHBOURS_H

#include "text/symbols.h"

/*
 * Gives a bit for each of the first 64 positions of [first, end): whether its symbol is less than
 * the one before, and whether it is greater. Wide codes are compared as bytes.
 */
static inline void compare_neighbours(const struct window *window, uint32_t first, uint32_t end,
                                      uint64_t *less, uint64_t *greater)
{
    uint8_t falls[64] = {0};
    uint8_t rises[64] = {0};
    const uint8_t *before = window_address(window, first - 1);
    size_t count = MIN(end - first, 64);
    size_t width = (size_t)1 << WIDE_SHIFT;
    if (window->string.shift == 0)
        for (size_t k = 0; k < count; k++) {
            falls[k] = before[k + 1] < before[k];
            rises[k] = before[k + 1] > before[k];
        }
    else
        for (size_t k = 0; k < count; k++) {
            int order = memcmp(before + (k + 1) * width, before + k * width, width);
            falls[k] = order < 0;
            rises[k] = order > 0;
        }
    *less = pack_flags(falls);
    *greater = pack_flags(rises);
}

#endif
