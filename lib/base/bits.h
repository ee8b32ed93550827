/* Sets of small numbers, as arrays of 64-bit words. */
#ifndef BASE_BITS_H
#define BASE_BITS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Words for the numbers 0 to `greatest`. */
static inline size_t bit_words(size_t greatest)
{
    return greatest / 64 + 1;
}

static inline bool bit_test(const uint64_t *bits, size_t at)
{
    return bits[at / 64] >> at % 64 & 1;
}

static inline void bit_set(uint64_t *bits, size_t at)
{
    bits[at / 64] |= UINT64_C(1) << at % 64;
}

static inline void bit_clear(uint64_t *bits, size_t at)
{
    bits[at / 64] &= ~(UINT64_C(1) << at % 64);
}

/* The next three are undefined for 0. */
static inline uint32_t lowest_bit(uint64_t word)
{
    return (uint32_t)__builtin_ctzll(word);
}

static inline uint32_t leading_zeros(uint64_t word)
{
    return (uint32_t)__builtin_clzll(word);
}

static inline uint32_t highest_bit(uint64_t word)
{
    return 63 - leading_zeros(word);
}

static inline uint32_t count_bits(uint64_t word)
{
    return (uint32_t)__builtin_popcountll(word);
}

#endif
