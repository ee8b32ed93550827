/*
 * A nucleotide text as *digits* of two bits, so that a word holds a suffix's first 29 symbols and
 * comparing words compares suffixes.
 *
 * Two bits tell only four symbols apart. So the symbols fall into *banks*: ACGT (or ACGU) is one,
 * acgt another, all masked symbols a third, and any other symbol, such as N, is a bank of its own
 * and is called *lone*. The text is a row of *segments*, each of one bank, with a *break* where the
 * next one starts. Inside a segment the digits order the symbols. At a break the bytes must be
 * consulted.
 *
 * Nothing here is wrong for other texts of bytes, but with many breaks it is slow.
 */
#ifndef BUCKETS_PACKED_H
#define BUCKETS_PACKED_H

#include "base/position_set.h"
#include "base/threads.h"
#include "text/nucleotides.h"
#include "text/text.h"

enum {
    DIGITS_AT_ONCE = 29
};

enum bank_kind {
    LONE_SYMBOL,
    BASES,
    MASKED_SYMBOLS
};

struct packed_text {
    struct string string;
    const struct tuning *tuning;
    uint8_t *digits; /* four in a byte, the first in the highest bits */
    struct position_set breaks;
    bool has_short_segments; /* so that comparisons often meet a break */

    uint8_t fourth_base;            /* T or U */
    uint8_t bank_of[BYTE_ALPHABET]; /* a bank is named by one of its symbols */
    uint8_t kind_of[BYTE_ALPHABET];
    uint64_t symbols[BYTE_ALPHABET / 64]; /* all unmasked ones that occur, and some absent bases */
};

/*
 * Packs a string of bytes. `masked` has a bit for each code, or is NULL. Free the result even if it
 * fails.
 */
bool pack_text(struct packed_text *packed, const struct string *string, const struct tuning *tuning,
               const uint64_t *masked, unsigned threads);
void packed_text_free(struct packed_text *packed);

/*
 * Returns 0 to 3 for A, C, G and T or U, in either case. Bits 1 to 3 of their ASCII codes happen to
 * give that.
 */
static inline unsigned digit_of(uint8_t symbol)
{
    return (symbol >> 1 ^ symbol >> 2) & 3;
}

/* Returns the base of a digit, in the case of `model`. */
static inline uint8_t base_of(const struct packed_text *packed, uint8_t model, unsigned digit)
{
    return (uint8_t)((digit == 3 ? packed->fourth_base : "ACG"[digit]) | (model & CASE_BIT));
}

static inline const uint8_t *digits_address(const struct packed_text *packed, uint32_t position)
{
    return packed->digits + position / 4;
}

/*
 * Returns the digits from a position on, the first in the highest bits. At least DIGITS_AT_ONCE are
 * real.
 */
static inline uint64_t digits_at(const struct packed_text *packed, uint32_t position)
{
    assert(position <= packed->string.length);
    return __builtin_bswap64(load_word(digits_address(packed, position))) << position % 4 * 2;
}

static inline unsigned digit_at(const struct packed_text *packed, uint32_t position)
{
    return *digits_address(packed, position) >> (6 - position % 4 * 2) & 3;
}

/* Returns the first break at or after a position, or else the end of the text. */
static inline uint32_t next_break(const struct packed_text *packed, uint32_t position)
{
    return next_member(&packed->breaks, position);
}

static inline bool starts_segment(const struct packed_text *packed, uint32_t position)
{
    return position == 0 || is_member(&packed->breaks, position);
}

/*
 * Does as digits_at where a break, or the end of the text, comes at `end` > 0. From there on it
 * gives the digits of the nearest string that the segment's bank can spell. So such words never
 * contradict the order of their suffixes, though they may be equal where the suffixes differ.
 */
uint64_t digits_cut_at(const struct packed_text *packed, uint32_t position, uint32_t end);

#endif
