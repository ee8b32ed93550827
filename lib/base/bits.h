/* Work on *limbs* of 64 bits, and sets of small numbers as arrays of them. */
#ifndef BASE_BITS_H
#define BASE_BITS_H

#include <assert.h>
#include <endian.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* For a function of an innermost loop, which each caller is to compile for its own constants. */
#define ALWAYS_INLINE __attribute__((always_inline)) static inline

/* Returns the limbs that a set of the numbers 0 to `greatest` needs. */
static inline size_t bit_limbs(uint64_t greatest)
{
    return (size_t)(greatest / 64 + 1);
}

static inline bool bit_test(const uint64_t *bits, uint64_t at)
{
    return bits[at / 64] >> at % 64 & 1;
}

static inline void bit_set(uint64_t *bits, uint64_t at)
{
    bits[at / 64] |= UINT64_C(1) << at % 64;
}

static inline void bit_clear(uint64_t *bits, uint64_t at)
{
    bits[at / 64] &= ~(UINT64_C(1) << at % 64);
}

/* Loads eight bytes from any address, the first into the lowest bits. */
static inline uint64_t load_limb(const uint8_t *bytes)
{
    uint64_t limb;
    memcpy(&limb, bytes, sizeof limb);
    return le64toh(limb);
}

/* 2^64 over the golden ratio. A product with it has well mixed high bits. */
#define GOLDEN_RATIO UINT64_C(0x9e3779b97f4a7c15)

/* Hashes a key to a number of 1 to 32 bits. */
static inline size_t hash_to_bits(uint64_t key, unsigned bits)
{
    assert(bits > 0 && bits <= 32);
    return (size_t)(key * GOLDEN_RATIO >> (64 - bits));
}

/* Returns a limb with 0 to 63 of its lowest bits set. */
static inline uint64_t low_bits(unsigned count)
{
    assert(count < 64);
    return (UINT64_C(1) << count) - 1;
}

/* Returns a limb that has this value in each of its bytes. */
static inline uint64_t in_each_byte(uint8_t value)
{
    return value * UINT64_C(0x0101010101010101);
}

static inline uint32_t lowest_bit(uint64_t limb)
{
    assert(limb != 0);
    return (uint32_t)__builtin_ctzll(limb);
}

static inline uint32_t leading_zeros(uint64_t limb)
{
    assert(limb != 0);
    return (uint32_t)__builtin_clzll(limb);
}

static inline uint32_t highest_bit(uint64_t limb)
{
    return 63 - leading_zeros(limb);
}

/*
 * Counts the bits that are set. It is spelled out because, without -mpopcnt, the builtin is a
 * function call.
 */
static inline uint32_t count_bits(uint64_t limb)
{
    limb -= limb >> 1 & UINT64_C(0x5555555555555555);
    limb = (limb & UINT64_C(0x3333333333333333)) + (limb >> 2 & UINT64_C(0x3333333333333333));
    limb = (limb + (limb >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f);
    return (uint32_t)(limb * in_each_byte(1) >> 56);
}

static inline uint64_t reverse_bits(uint64_t limb)
{
    limb = (limb & in_each_byte(0x55)) << 1 | (limb >> 1 & in_each_byte(0x55));
    limb = (limb & in_each_byte(0x33)) << 2 | (limb >> 2 & in_each_byte(0x33));
    limb = (limb & in_each_byte(0x0f)) << 4 | (limb >> 4 & in_each_byte(0x0f));
    return __builtin_bswap64(limb);
}

/* Returns the first number in [from, to) whose bit has this value, or else `to`. */
static inline uint64_t next_bit(const uint64_t *bits, uint64_t from, uint64_t to, bool value)
{
    for (; from < to; from = (from | 63) + 1) {
        uint64_t ahead = (value ? bits[from / 64] : ~bits[from / 64]) >> from % 64;
        if (ahead)
            return from + lowest_bit(ahead) < to ? from + lowest_bit(ahead) : to;
    }
    return to;
}

/* Sets the bits [from, to), and returns how many of them were not set before. */
static inline uint64_t set_bits(uint64_t *bits, uint64_t from, uint64_t to)
{
    uint64_t added = 0;
    for (; from < to; from = (from | 63) + 1) {
        uint64_t range = to - from < 64 ? low_bits((unsigned)(to - from)) : UINT64_MAX;
        range <<= from % 64;
        added += count_bits(range & ~bits[from / 64]);
        bits[from / 64] |= range;
    }
    return added;
}

/*
 * Packs 64 flags, each 0 or 1, into the bits of a limb. Setting flags and then walking the bits is
 * the fast way to filter: the first loop vectorizes, and neither has a branch or a store that waits
 * on data.
 */
static inline uint64_t pack_flags(const uint8_t flags[64])
{
    uint64_t bits = 0;
#ifdef __SSE2__
    for (unsigned at = 0; at < 64; at += 16) {
        __m128i some = _mm_loadu_si128((const void *)(flags + at));
        bits |= (uint64_t)(unsigned)_mm_movemask_epi8(_mm_slli_epi64(some, 7)) << at;
    }
#else
    const uint64_t gather = UINT64_C(0x0102040810204080); /* moves byte k's flag to bit 56 + k */
    for (unsigned at = 0; at < 64; at += 8)
        bits |= load_limb(flags + at) * gather >> 56 << at;
#endif
    return bits;
}

#endif
