/* Sorting in linear time, for answers that must come in order. */
#ifndef BASE_RADIX_SORT_H
#define BASE_RADIX_SORT_H

#include <stdbool.h>
#include <stddef.h>

/*
 * Sorts items of one to eight 32-bit numbers, stably and in linear time, by the uint32_t at
 * `key_offset`. To sort by several keys, call it for the least significant first.
 */
bool radix_sort(void *items, size_t count, size_t item_size, size_t key_offset);

/* Does as radix_sort by the uint64_t with which each item starts. */
bool radix_sort_wide(void *items, size_t count, size_t item_size);

#define SORT_BY(vector, field)                                                                     \
    radix_sort((vector)->items, (vector)->count, sizeof *(vector)->items,                          \
               offsetof(__typeof__(*(vector)->items), field))

#endif
