/* Numbers in decimal, for tables of many millions of rows. */
#ifndef BUFFERS_DIGITS_H
#define BUFFERS_DIGITS_H

#include <endian.h>
#include <stdint.h>
#include <string.h>

enum {
    MAX_DIGITS = 20,
    DIGIT_GROUP = 100000000
};

/*
 * Returns the eight digits of a number below 10^8, one in each byte and the first in the lowest.
 * Each step halves all groups of digits at once, dividing by a multiplication and a shift.
 */
static inline uint64_t eight_digits(uint32_t number)
{
    uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t high = fours * 10486 >> 20 & UINT64_C(0x0000007f0000007f);
    uint64_t twos = high | (fours - high * 100) << 16;
    high = twos * 103 >> 10 & UINT64_C(0x000f000f000f000f);
    return high | (twos - high * 10) << 8;
}

/*
 * Writes the last `count` of the digits that eight_digits gave, and returns their end. It may
 * overwrite eight bytes.
 */
static inline char *write_digits(char *out, uint64_t digits, unsigned count)
{
    uint64_t characters = htole64((digits | UINT64_C(0x3030303030303030)) >> (8 - count) * 8);
    memcpy(out, &characters, sizeof characters);
    return out + count;
}

/* Writes a number below 10^8 without leading zeros, and returns its end. */
static inline char *write_few_digits(char *out, uint32_t number)
{
    uint64_t digits = eight_digits(number);
    uint64_t last_digit_counts = UINT64_C(1) << 56; /* even if it is 0 */
    unsigned leading_zeros = (unsigned)__builtin_ctzll(digits | last_digit_counts) / 8;
    return write_digits(out, digits, 8 - leading_zeros);
}

static inline char *write_many_digits(char *out, uint64_t number)
{
    uint64_t leading = number / DIGIT_GROUP;
    if (leading < DIGIT_GROUP)
        out = write_few_digits(out, (uint32_t)leading);
    else
        out = write_digits(write_few_digits(out, (uint32_t)(leading / DIGIT_GROUP)),
                           eight_digits((uint32_t)(leading % DIGIT_GROUP)), 8);
    return write_digits(out, eight_digits((uint32_t)(number % DIGIT_GROUP)), 8);
}

/* Writes a number where there is room for MAX_DIGITS, and returns its end. */
__attribute__((always_inline)) static inline char *write_number(char *out, uint64_t number)
{
    /* Most columns hold numbers of one size, so a processor predicts this for each. */
    if (number < 100) {
        unsigned tens = (unsigned)number / 10;
        *out = (char)('0' + tens);
        out += tens > 0 ? 1 : 0;
        *out = (char)('0' + (unsigned)number - tens * 10);
        return out + 1;
    }
    return number < DIGIT_GROUP ? write_few_digits(out, (uint32_t)number)
                                : write_many_digits(out, number);
}

#endif
