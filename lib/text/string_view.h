/*
 * Some symbols of a text side by side: codes of one byte or of four. They compare memory and shift
 * the byte counts, so one copy of each serves both widths. Nothing here reads outside the string.
 */
#ifndef TEXT_STRING_VIEW_H
#define TEXT_STRING_VIEW_H

#include "base/bits.h"

enum {
    BYTE_ALPHABET = 256,
    WIDE_SHIFT = 2
};

struct string {
    const uint8_t *bytes;
    uint32_t length;
    uint32_t alphabet; /* every code is less */
    unsigned shift;    /* log2 of the bytes in a code: 0 or WIDE_SHIFT */
};

static inline const uint8_t *code_address(const struct string *string, size_t position)
{
    return string->bytes + (position << string->shift);
}

static inline uint32_t code_at(const struct string *string, size_t position)
{
    if (string->shift == 0)
        return string->bytes[position];
    uint32_t code;
    memcpy(&code, string->bytes + position * sizeof code, sizeof code);
    return code;
}

static inline void store_code(void *codes, unsigned shift, size_t position, uint32_t code)
{
    if (shift == 0)
        ((uint8_t *)codes)[position] = (uint8_t)code;
    else
        ((uint32_t *)codes)[position] = code;
}

/* Hashes the k-mers of one length that start at one position after another. */
struct rolling_hash {
    struct string string;
    uint32_t last;            /* the offset of a k-mer's last symbol */
    uint64_t hash;            /* of the next k-mer, without that symbol */
    uint64_t weight_of_first; /* in a whole k-mer's hash */
};

/* Prepares for the k-mer at `start`, which must lie within the string. */
static inline struct rolling_hash open_rolling_hash(const struct string *string, uint32_t start,
                                                    uint32_t length)
{
    struct rolling_hash kmers = {*string, length - 1, 0, GOLDEN_RATIO};
    for (uint32_t k = 0; k < kmers.last; k++) {
        kmers.hash = (kmers.hash + code_at(string, start + k)) * GOLDEN_RATIO;
        kmers.weight_of_first *= GOLDEN_RATIO;
    }
    return kmers;
}

/* Returns the hash of the next k-mer, which is at `start`. Its high bits are the best. */
static inline uint64_t roll_hash(struct rolling_hash *kmers, size_t start)
{
    uint64_t hash = (kmers->hash + code_at(&kmers->string, start + kmers->last)) * GOLDEN_RATIO;
    kmers->hash = hash - code_at(&kmers->string, start) * kmers->weight_of_first;
    return hash;
}

/* Returns how many symbols agree from `a` and `b` onwards, up to `limit`. */
static inline uint32_t match_forward(const struct string *string, uint32_t a, uint32_t b,
                                     uint32_t limit)
{
    assert(limit == 0 || (uint64_t)(a > b ? a : b) + limit <= string->length);
    const uint8_t *x = code_address(string, a);
    const uint8_t *y = code_address(string, b);
    size_t size = (size_t)limit << string->shift;
    size_t at = 0;
    for (; at + 8 <= size; at += 8) {
        uint64_t difference = load_limb(x + at) ^ load_limb(y + at);
        if (difference)
            return (uint32_t)((at + lowest_bit(difference) / 8) >> string->shift);
    }
    while (at < size && x[at] == y[at])
        at++;
    return (uint32_t)(at >> string->shift);
}

/* Returns how many symbols agree just before `a` and `b`, up to `limit`. */
static inline uint32_t match_backward(const struct string *string, uint32_t a, uint32_t b,
                                      uint32_t limit)
{
    assert(limit <= a && limit <= b);
    const uint8_t *x = code_address(string, a);
    const uint8_t *y = code_address(string, b);
    size_t size = (size_t)limit << string->shift;
    size_t at = 0;
    for (; at + 8 <= size; at += 8) {
        uint64_t difference = load_limb(x - at - 8) ^ load_limb(y - at - 8);
        if (difference)
            return (uint32_t)((at + leading_zeros(difference) / 8) >> string->shift);
    }
    while (at < size && *(x - at - 1) == *(y - at - 1))
        at++;
    return (uint32_t)(at >> string->shift);
}

#endif
