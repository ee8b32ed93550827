/*
 * Compares suffixes of the strands.
 *
 * Flat strands are compared as the bytes that they are. Within the segments of packed ones,
 * digits are compared a limb at a time, and on the first strand by vectors once a whole limb has
 * matched. At a break, one symbol is compared as a byte.
 *
 * An exact copy of L symbols ties L pairs of suffixes, which all match up to the end of the copy:
 * L^2 / 2 symbols in all. But the pairs are all one distance apart. So a comparison that goes on
 * halts at *checkpoints*, which are multiples of ever greater powers of 2, and asks a hash table
 * whether a match at this distance has been there before, and where it ended. A copy is then
 * compared about once.
 */
#ifndef ORDER_BUCKETS_MATCHER_H
#define ORDER_BUCKETS_MATCHER_H

#include "strands/strands.h"

struct match {
    uint32_t length;
    int order; /* below 0 if the first is less; 0 at the limit, or where both are masked alike */
    bool leaves_at_separator; /* the first does, where it is masked and the second has no break */
};

/* The symbols of [from, to) equal those `distance` further on. */
struct known_match {
    uint64_t distance, from, to;
};

/* One thread's. */
struct matcher {
    const struct strands *strands;
    struct known_match *table; /* NULL until a match heads for a checkpoint */
    unsigned table_bits;
    struct known_match last;   /* the latest that went by the checkpoints */
    uint64_t symbols_compared; /* for the budget */
};

static inline void matcher_open(struct matcher *matcher, const struct strands *strands)
{
    *matcher = (struct matcher){.strands = strands};
}

static inline void matcher_free(struct matcher *matcher)
{
    free(matcher->table);
}

/* Compares the suffixes a and b by their digits alone. Neither may meet a break within `limit`. */
ALWAYS_INLINE struct match match_digits(const struct strands *strands, uint64_t a, uint64_t b,
                                        uint32_t limit)
{
    const unsigned unused_bits = 64 - 2 * DIGITS_PER_STEP;
    for (uint32_t length = 0; length < limit; length += DIGITS_PER_STEP) {
        /* Most pairs differ in the first step. The others may well go on for thousands. */
        if (length == DIGITS_PER_STEP && limit > 4 * DIGITS_PER_STEP &&
            !is_on_other_strand(strands, MAX(a, b))) {
            length += skip_equal_digits(strands->packed, (uint32_t)a + length, (uint32_t)b + length,
                                        limit - length);
            if (length >= limit)
                break;
        }
        uint64_t of_a = digits_at(strands, a + length) >> unused_bits;
        uint64_t of_b = digits_at(strands, b + length) >> unused_bits;
        if (of_a == of_b)
            continue;
        length += (leading_zeros(of_a ^ of_b) - unused_bits) / 2;
        if (length < limit)
            return (struct match){length, .order = of_a < of_b ? -1 : 1};
    }
    return (struct match){limit, .order = 0};
}

static inline struct match match_flat(const struct strands *strands, uint32_t a, uint32_t b,
                                      uint32_t limit)
{
    const struct string *string = &strands->flat;
    uint32_t room = MIN(end_of_unmasked(strands, a) - a, string->length - b);
    uint32_t length = match_forward(string, a, b, MIN(room, limit));
    if (length == limit)
        return (struct match){length, .order = 0};
    if (MAX(a, b) + length == string->length)
        return (struct match){length, .order = a > b ? -1 : 1};
    uint32_t x = code_at(string, a + length);
    uint32_t y = code_at(string, b + length);
    return (struct match){length, .order = COMPARE(x, y)};
}

/*
 * Compares two different suffixes over at most `limit` symbols. They must follow equal unmasked
 * symbols. Then they are in one bank, unless one starts at a break.
 */
ALWAYS_INLINE struct match match_directly(const struct strands *strands, uint64_t a, uint64_t b,
                                          uint32_t limit)
{
    assert(a != b);
    if (!strands->packed)
        return match_flat(strands, (uint32_t)a, (uint32_t)b, limit);
    for (uint32_t length = 0;; length++) {
        uint64_t room_a = next_break(strands, a + length) - a;
        uint64_t room_b = next_break(strands, b + length) - b;
        uint32_t room = (uint32_t)MIN(MIN(room_a, room_b), limit);
        struct match match = match_digits(strands, a + length, b + length, room - length);
        length += match.length;
        if (match.order != 0 || length == limit)
            return (struct match){length, .order = match.order};
        if (MAX(a, b) + length == strands->length)
            return (struct match){length, .order = a > b ? -1 : 1};
        uint8_t x = strand_symbol_at(strands, a + length);
        bool is_masked = strands->kind_of[x] == MASKED_SYMBOLS;
        if (is_masked && x == SEPARATOR_BYTE && room_b > length)
            return (struct match){length, 1, .leaves_at_separator = true};
        uint8_t y = strand_symbol_at(strands, b + length);
        if (x != y || is_masked)
            return (struct match){length, .order = x - y};
    }
}

/* Does as match_directly for suffixes of which `known` symbols match, by way of the checkpoints. */
struct match match_by_checkpoints(struct matcher *matcher, uint64_t a, uint64_t b, uint32_t known,
                                  uint32_t limit);

/* Does as match_directly, and is fast for matches of any length. */
ALWAYS_INLINE struct match match_suffixes(struct matcher *matcher, uint64_t a, uint64_t b,
                                          uint32_t limit)
{
    /* A tandem array's suffixes come one after another, so the last match often holds these. */
    struct known_match last = matcher->last;
    uint64_t first = MIN(a, b);
    uint32_t known = 0;
    if (MAX(a, b) - first == last.distance && first >= last.from && first < last.to)
        known = (uint32_t)MIN(last.to - first, limit);

    uint32_t near = MIN(limit - known, matcher->strands->tuning->least_remembered);
    struct match match = match_directly(matcher->strands, a + known, b + known, near);
    matcher->symbols_compared += match.length;
    match.length += known;
    if (match.length < known + near || match.length == limit)
        return match;
    return match_by_checkpoints(matcher, a, b, known + near, limit);
}

/* Returns the lcp of two different suffixes that share at least `known` > 0 symbols. */
static inline uint32_t extend_lcp(struct matcher *matcher, uint64_t a, uint64_t b, uint32_t known)
{
    return known + match_suffixes(matcher, a + known, b + known, UINT32_MAX).length;
}

#endif
