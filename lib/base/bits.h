/* Sets of small numbers, as arrays of 64-bit words. */
#ifndef BASE_BITS_H
#define BASE_BITS_H

#include <endian.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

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

/* Eight bytes, the first in the lowest bits. */
static inline uint64_t load_word(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return le64toh(word);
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

/* Spelled out: without -mpopcnt, the builtin is a function call. */
static inline uint32_t count_bits(uint64_t word)
{
    word -= word >> 1 & UINT64_C(0x5555555555555555);
    word = (word & UINT64_C(0x3333333333333333)) + (word >> 2 & UINT64_C(0x3333333333333333));
    word = (word + (word >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f);
    return (uint32_t)(word * UINT64_C(0x0101010101010101) >> 56);
}

/* The first number in [from, to) whose bit has this value, or else `to`. */
static inline uint32_t next_bit(const uint64_t *bits, uint32_t from, uint32_t to, bool value)
{
    for (; from < to; from = (from | 63) + 1) {
        uint64_t ahead = (value ? bits[from / 64] : ~bits[from / 64]) >> from % 64;
        if (ahead)
            return from + lowest_bit(ahead) < to ? from + lowest_bit(ahead) : to;
    }
    return to;
}

/* Returns how many of them were not set before. */
static inline uint32_t set_bits(uint64_t *bits, uint32_t from, uint32_t to)
{
    uint32_t added = 0;
    for (; from < to; from = (from | 63) + 1) {
        uint64_t range = (to - from < 64 ? (UINT64_C(1) << (to - from)) - 1 : UINT64_MAX)
                         << from % 64;
        added += count_bits(range & ~bits[from / 64]);
        bits[from / 64] |= range;
    }
    return added;
}

/*
 * 64 flags, each 0 or 1, as the bits of a word. Setting flags and then walking the bits is the fast
 * way to filter: the first loop vectorizes, and neither has a branch or a store that waits on data.
 */
static inline uint64_t pack_flags(const uint8_t flags[64])
{
    uint64_t bits = 0;
    for (unsigned at = 0; at < 64; at += 8)
        bits |= load_word(flags + at) * UINT64_C(0x0102040810204080) >> 56 << at;
    return bits;
}

#endif
