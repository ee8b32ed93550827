/*
 * Arrays and growing arrays. Everything here is released with free().
 *
 * Throughout the library, a function that allocates and returns bool returns false if memory is
 * short, unless its comment says otherwise. Work that cannot return at once sets a flag,
 * `no_memory`.
 */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/param.h> /* MIN, MAX */

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* For qsort: -1, 0 or 1 as `a` is less than `b`, equal or greater. */
#define COMPARE(a, b) ((a) < (b) ? -1 : (a) > (b) ? 1 : 0)

/* These return an array, or NULL if memory is short. A count of 0 is no failure. */
void *new_array(size_t count, size_t item_size);
void *new_zeroed_array(size_t count, size_t item_size);

/*
 * These do the same for an array that will be filled and then read at random. It gets huge pages,
 * which spare most TLB misses.
 */
void *new_dense_array(size_t count, size_t item_size);
void *new_zeroed_dense_array(size_t count, size_t item_size);

/*
 * These start to load an address into the cache. The empty statement is a side effect: without one,
 * gcc drops the calls of any function that only prefetches, unless it has inlined them.
 */
static inline void prefetch(const void *address)
{
    __builtin_prefetch(address);
    __asm__ volatile("");
}

static inline void prefetch_to_write(const void *address)
{
    __builtin_prefetch(address, 1);
    __asm__ volatile("");
}

#define VECTOR(type)                                                                               \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

typedef VECTOR(uint8_t) byte_vector;
typedef VECTOR(uint32_t) uint32_vector;

/* Gives the array at `*items_address` room for `needed` items. On failure it is unchanged. */
bool grow_array(void *items_address, size_t *capacity, size_t needed, size_t item_size);

/* Makes room for `extra` more items; false if memory is short. */
#define RESERVE(vector, extra)                                                                     \
    ((vector)->capacity - (vector)->count >= (extra) ||                                            \
     grow_array(&(vector)->items, &(vector)->capacity, (vector)->count + (extra),                  \
                sizeof *(vector)->items))

/* Appends an item; false if memory is short. */
#define PUSH(vector, ...)                                                                          \
    (RESERVE(vector, 1) && ((vector)->items[(vector)->count++] = (__VA_ARGS__), true))

/* Gives back the room beyond `kept` items, if the allocator will. */
void shrink_array(void *items_address, size_t *capacity, size_t kept, size_t item_size);

bool append_bytes(byte_vector *vector, const void *bytes, size_t size);

/*
 * These do as RESERVE and append_bytes for an array that may come to hold a genome, and then grows
 * by whole huge pages.
 */
bool reserve_dense_bytes(byte_vector *vector, size_t size);
bool append_dense_bytes(byte_vector *vector, const void *bytes, size_t size);

#endif
