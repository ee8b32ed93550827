/*
 * Radix sort from the least significant digit. It has no branch that depends on the keys, and is
 * as fast on the skewed keys of repeats as on random ones. A few words cannot repay its tables, so
 * only their leading bits are sorted that way, and insertion does the rest.
 */
#include "buckets/key_sort.h"

#include "base/bits.h"
#include "base/memory.h"

enum {
    MOST_FOR_INSERTION = 16,
    MOST_FOR_ONE_DIGIT = 64,
    MOST_FOR_TWO_DIGITS = 384,
    DIGIT_BITS = 10,
    DIGITS = 3
};

static void insertion_sort(suffix_word *words, const suffix_word *from, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        suffix_word word = from[i], bound = word | ((UINT64_C(1) << KEY_SHIFT) - 1);
        suffix_word *hole = words + i;
        for (; hole > words && hole[-1] > bound; hole--)
            *hole = hole[-1];
        *hole = word;
    }
}

static void counts_to_starts(uint32_t *counts, size_t size)
{
    for (uint32_t digit = 0, total = 0; digit < size; digit++) {
        uint32_t count = counts[digit];
        counts[digit] = total;
        total += count;
    }
}

static inline void distribute(suffix_word *restrict to, const suffix_word *restrict from,
                              uint32_t count, uint32_t *restrict starts, unsigned shift,
                              uint32_t mask)
{
    for (uint32_t i = 0; i < count; i++)
        to[starts[from[i] >> shift & mask]++] = from[i];
}

static void sort_by_digit(suffix_word *to, const suffix_word *from, uint32_t count, unsigned shift,
                          unsigned bits)
{
    uint32_t starts[1 << DIGIT_BITS], mask = (1U << bits) - 1;
    memset(starts, 0, sizeof *starts << bits);
    for (uint32_t i = 0; i < count; i++)
        starts[from[i] >> shift & mask]++;
    counts_to_starts(starts, mask + 1);
    distribute(to, from, count, starts, shift, mask);
}

static void sort_few(suffix_word *words, suffix_word *spare, uint32_t count)
{
    uint64_t varying = 0;
    for (uint32_t i = 1; i < count; i++)
        varying |= words[i] ^ words[0];
    if (key_of(varying) == 0)
        return;
    unsigned bits = MIN(highest_bit(count) + 2, 8), top = highest_bit(varying) + 1;
    unsigned digits = count > MOST_FOR_ONE_DIGIT && top > KEY_SHIFT + bits ? 2 : 1;
    unsigned shift = MAX(top - digits * bits, KEY_SHIFT);
    sort_by_digit(spare, words, count, shift, bits);
    if (digits == 2)
        sort_by_digit(words, spare, count, shift + bits, bits);
    insertion_sort(words, digits == 2 ? words : spare, count);
}

static void sort_many(suffix_word *words, suffix_word *spare, uint32_t count)
{
    const uint32_t mask = (1 << DIGIT_BITS) - 1;
    uint32_t starts[DIGITS][1 << DIGIT_BITS] = {{0}};
    for (uint32_t i = 0; i < count; i++) {
        uint32_t key = key_of(spare[i] = words[i]);
        for (unsigned digit = 0; digit < DIGITS; digit++)
            starts[digit][key >> digit * DIGIT_BITS & mask]++;
    }
    for (unsigned digit = 0; digit < DIGITS; digit++)
        counts_to_starts(starts[digit], mask + 1);
    distribute(words, spare, count, starts[0], KEY_SHIFT, mask);
    distribute(spare, words, count, starts[1], KEY_SHIFT + DIGIT_BITS, mask);
    distribute(words, spare, count, starts[2], KEY_SHIFT + 2 * DIGIT_BITS, mask);
}

void sort_by_key(suffix_word *words, suffix_word *spare, uint32_t count)
{
    if (count <= MOST_FOR_INSERTION)
        insertion_sort(words, words, count);
    else if (count <= MOST_FOR_TWO_DIGITS)
        sort_few(words, spare, count);
    else
        sort_many(words, spare, count);
}
