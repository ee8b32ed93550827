/*
 * Compares suffixes of a packed text.
 *
 * An exact copy of L symbols ties L pairs of suffixes, which all match up to the end of the copy:
 * L^2 / 2 symbols in all. But the pairs are all one distance apart. So a long comparison halts at
 * *checkpoints*, round positions that are ever further apart, and asks a hash table whether a
 * match at this distance has passed there before, and where it ended. A copy is then compared
 * about once.
 */
#ifndef BUCKETS_MATCHER_H
#define BUCKETS_MATCHER_H

#include "buckets/packed.h"

struct match {
    uint32_t length;
    int order; /* 0 at the limit, and where both meet the same masked symbol */
};

/* The symbols of [from, to) equal those `distance` further on. */
struct known_match {
    uint32_t distance, from, to;
};

/* One thread's. Set `packed` and zero the rest; free `table`. */
struct matcher {
    const struct packed_text *packed;
    struct known_match *table; /* NULL until a match is long */
    unsigned table_bits;
    struct known_match last;
    uint64_t symbols_compared;
};

enum {
    SYMBOLS_PER_STEP = 28
};

typedef uint64_t two_words __attribute__((vector_size(16)));

/*
 * Passes equal digits, 64 at a time, and returns how many, to within 4 of the first difference or
 * to `limit` and beyond. The three digits before a and b must be equal: b's bytes are shifted to
 * lie as a's do, and those are compared whole.
 */
static inline uint32_t skip_equal_digits(const struct packed_text *packed, uint32_t a, uint32_t b,
                                         uint32_t limit)
{
    const uint8_t *x = digits_address(packed, a), *y = digits_address(packed, b - a % 4);
    unsigned shift = (b - a) % 4 * 2;
    uint64_t own = UINT64_C(0x0101010101010101) * (uint8_t)(0xff << shift);
    size_t at = 0;
    for (; 4 * at < (size_t)limit + a % 4; at += sizeof(two_words)) {
        two_words of_a, of_b, next;
        memcpy(&of_a, x + at, sizeof of_a);
        memcpy(&of_b, y + at, sizeof of_b);
        memcpy(&next, y + at + 1, sizeof next);
        two_words differ = of_a ^ ((of_b << shift & own) | (next >> (8 - shift) & ~own));
        if (differ[0] | differ[1]) {
            at += differ[0] ? lowest_bit(le64toh(differ[0])) / 8
                            : 8 + lowest_bit(le64toh(differ[1])) / 8;
            break;
        }
    }
    return at ? (uint32_t)(4 * at - a % 4) : 0;
}

/* Within segments of one bank. */
static inline struct match match_digits(const struct packed_text *packed, uint32_t a, uint32_t b,
                                        uint32_t limit)
{
    for (uint32_t length = 0; length < limit; length += SYMBOLS_PER_STEP) {
        if (length == SYMBOLS_PER_STEP &&
            (length += skip_equal_digits(packed, a + length, b + length, limit - length)) >= limit)
            break;
        uint64_t x = digits_at(packed, a + length) >> 8, y = digits_at(packed, b + length) >> 8;
        if (x == y)
            continue;
        length += leading_zeros(x ^ y) / 2 - 4;
        if (length < limit)
            return (struct match){length, x < y ? -1 : 1};
    }
    return (struct match){limit, 0};
}

/*
 * The suffixes a and b over at most `limit` symbols. They must differ, and follow equal unmasked
 * symbols or be neighbours, so that they are in one bank unless one starts at a break.
 */
static inline struct match match_directly(const struct packed_text *packed, uint32_t a, uint32_t b,
                                          uint32_t limit)
{
    const struct string *string = &packed->string;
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
        uint8_t x = string->bytes[a + length], y = string->bytes[b + length];
        if (x != y || packed->kind_of[x] == MASKED_SYMBOLS)
            return (struct match){length, x - y};
    }
}

/* The same, given that `known` symbols match, by way of the checkpoints. */
struct match match_by_checkpoints(struct matcher *matcher, uint32_t a, uint32_t b, uint32_t known,
                                  uint32_t limit);

/* As match_directly, and fast for matches of any length. */
__attribute__((always_inline)) static inline struct match
match_suffixes(struct matcher *matcher, uint32_t a, uint32_t b, uint32_t limit)
{
    /* The suffixes of a tandem array come one after another. */
    struct known_match last = matcher->last;
    uint32_t first = MIN(a, b), known = 0;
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
