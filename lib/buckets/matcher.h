/*
 * Compares suffixes of a packed text.
 *
 * Within segments, digits are compared a word at a time, and by vectors once a whole word has
 * matched. At a break, one symbol is compared as a byte.
 *
 * An exact copy of L symbols ties L pairs of suffixes, which all match up to the end of the copy:
 * L^2 / 2 symbols in all. But the pairs are all one distance apart. So a comparison that goes on
 * halts at *checkpoints*, which are multiples of ever greater powers of 2, and asks a hash table
 * whether a match at this distance has been there before, and where it ended. A copy is then
 * compared about once.
 */
#ifndef BUCKETS_MATCHER_H
#define BUCKETS_MATCHER_H

#include "buckets/packed.h"

struct match {
    uint32_t length;
    int order; /* below 0 if the first is less; 0 at the limit, or at a masked symbol that both have
                */
};

/* The symbols of [from, to) equal those `distance` further on. */
struct known_match {
    uint32_t distance, from, to;
};

/* One thread's. Set `packed` and zero the rest; free `table`. */
struct matcher {
    const struct packed_text *packed;
    struct known_match *table; /* NULL until a match reaches a checkpoint */
    unsigned table_bits;
    struct known_match last;   /* the latest that went by the checkpoints */
    uint64_t symbols_compared; /* for the budget */
};

enum {
    DIGITS_IN_BYTE = 4,
    SYMBOLS_PER_STEP = 28 /* the seven whole bytes among DIGITS_AT_ONCE */
};

typedef uint64_t two_words __attribute__((vector_size(16)));

/* Returns the first byte in which a vector is not 0. There must be one. */
static inline size_t first_set_byte(two_words vector)
{
    return vector[0] ? lowest_bit(le64toh(vector[0])) / 8 : 8 + lowest_bit(le64toh(vector[1])) / 8;
}

/*
 * Skips equal digits from a and b on, 64 at a time, and returns how many. It stops up to three
 * digits before the first difference, or somewhere beyond `limit`.
 *
 * The bytes of a are compared whole, and those of b are shifted to lie as they do. So the digits of
 * a's byte that come before a take part, and must be known to match.
 */
static inline uint32_t skip_equal_digits(const struct packed_text *packed, uint32_t a, uint32_t b,
                                         uint32_t limit)
{
    uint32_t lead = a % DIGITS_IN_BYTE; /* those digits */
    const uint8_t *bytes_of_a = digits_address(packed, a);
    const uint8_t *bytes_of_b = digits_address(packed, b - lead);
    unsigned shift = (b - a) % DIGITS_IN_BYTE * 2;
    uint64_t own =
        in_each_byte((uint8_t)(0xff << shift)); /* the other bits come from the next byte */
    size_t at = 0;
    for (; DIGITS_IN_BYTE * at < (size_t)limit + lead; at += sizeof(two_words)) {
        two_words of_a;
        two_words of_b;
        two_words next_of_b;
        memcpy(&of_a, bytes_of_a + at, sizeof of_a);
        memcpy(&of_b, bytes_of_b + at, sizeof of_b);
        memcpy(&next_of_b, bytes_of_b + at + 1, sizeof next_of_b);
        two_words shifted = (of_b << shift & own) | (next_of_b >> (8 - shift) & ~own);
        two_words difference = of_a ^ shifted;
        if (difference[0] | difference[1]) {
            at += first_set_byte(difference);
            break;
        }
    }
    return at ? (uint32_t)(DIGITS_IN_BYTE * at - lead) : 0;
}

/* Compares the suffixes a and b by their digits alone. Neither may meet a break within `limit`. */
static inline struct match match_digits(const struct packed_text *packed, uint32_t a, uint32_t b,
                                        uint32_t limit)
{
    const unsigned unused_bits = 64 - 2 * SYMBOLS_PER_STEP;
    for (uint32_t length = 0; length < limit; length += SYMBOLS_PER_STEP) {
        /* Most pairs differ in the first step. The others may well go on for thousands. */
        if (length == SYMBOLS_PER_STEP) {
            length += skip_equal_digits(packed, a + length, b + length, limit - length);
            if (length >= limit)
                break;
        }
        uint64_t of_a = digits_at(packed, a + length) >> unused_bits;
        uint64_t of_b = digits_at(packed, b + length) >> unused_bits;
        if (of_a == of_b)
            continue;
        length += (leading_zeros(of_a ^ of_b) - unused_bits) / 2;
        if (length < limit)
            return (struct match){length, of_a < of_b ? -1 : 1};
    }
    return (struct match){limit, 0};
}

/*
 * Compares two different suffixes over at most `limit` symbols. They must follow equal unmasked
 * symbols, or be neighbours in the text. Then they are in one bank, unless one starts at a break.
 */
static inline struct match match_directly(const struct packed_text *packed, uint32_t a, uint32_t b,
                                          uint32_t limit)
{
    const struct string *string = &packed->string;
    assert(a != b);
    for (uint32_t length = 0;; length++) {
        uint32_t room_a = next_break(packed, a + length) - a;
        uint32_t room_b = next_break(packed, b + length) - b;
        uint32_t room = MIN(MIN(room_a, room_b), limit);
        struct match match = match_digits(packed, a + length, b + length, room - length);
        length += match.length;
        if (match.order != 0 || length == limit)
            return (struct match){length, match.order};
        if (MAX(a, b) + length == string->length)
            return (struct match){length, a > b ? -1 : 1};
        uint8_t x = string->bytes[a + length];
        uint8_t y = string->bytes[b + length];
        if (x != y || packed->kind_of[x] == MASKED_SYMBOLS)
            return (struct match){length, x - y};
    }
}

/* Does as match_directly for suffixes of which `known` symbols match, by way of the checkpoints. */
struct match match_by_checkpoints(struct matcher *matcher, uint32_t a, uint32_t b, uint32_t known,
                                  uint32_t limit);

/* Does as match_directly, and is fast for matches of any length. */
__attribute__((always_inline)) static inline struct match
match_suffixes(struct matcher *matcher, uint32_t a, uint32_t b, uint32_t limit)
{
    /*
     * The suffixes of a tandem array come one after another, so the last match often holds these.
     */
    struct known_match last = matcher->last;
    uint32_t first = MIN(a, b);
    uint32_t known = 0;
    if (MAX(a, b) - first == last.distance && first >= last.from && first < last.to)
        known = MIN(last.to - first, limit);

    uint32_t near = MIN(limit - known, matcher->packed->tuning->least_remembered);
    struct match match = match_directly(matcher->packed, a + known, b + known, near);
    matcher->symbols_compared += match.length;
    if (match.length < near || known + near == limit)
        return (struct match){known + match.length, match.order};
    return match_by_checkpoints(matcher, a, b, known + near, limit);
}

#endif
