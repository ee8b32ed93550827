/* The suffix sort for what libdivsufsort does not suit: short texts and wide alphabets. */
#ifndef ORDER_ARRAY_INDUCED_SORT_H
#define ORDER_ARRAY_INDUCED_SORT_H

#include <stdbool.h>
#include <stdint.h>

/*
 * Writes the suffix array of `length` > 0 symbols below `alphabet`, in O(length + alphabet) time.
 * With its lcps, that is the theorem on suffix trees that the paper cites.
 */
bool induced_sort(const uint32_t *symbols, uint32_t length, uint32_t alphabet, uint32_t *order);

#endif
