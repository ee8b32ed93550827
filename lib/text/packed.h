/*
 * A text of bytes that is mostly nucleotides, in little more than two bits a symbol.
 *
 * Each symbol is a *digit*, and two bits tell only four symbols apart. So the symbols fall into
 * *banks*: ACGT (or ACGU) is one, acgt another, and any other symbol, such as N, is a bank of its
 * own and is called *lone*. The text is a row of *segments*, each of one bank, with a *break* where
 * the next one starts. A symbol is known from its digit and its segment, and within a bank the
 * digits are in the order of the symbols.
 *
 * Nothing here is wrong for other texts of bytes, but each break takes 5 bytes and more.
 */
#ifndef TEXT_PACKED_H
#define TEXT_PACKED_H

#include "base/memory.h"
#include "text/nucleotides.h"
#include "text/string_view.h"

enum {
    DIGITS_IN_BYTE = 4,
    DIGITS_AT_ONCE = 29,  /* that one load gives, wherever in a byte the first one lies */
    DIGITS_PER_STEP = 28, /* the seven whole bytes among them */
    DIGIT_PADDING = 64    /* the bytes that may be loaded before the digits, and after them */
};

struct __attribute__((packed)) segment_start {
    uint32_t position;
    uint8_t bank; /* named by its least symbol */
};

/* The text is divided into *zones* of equal size, about one for each segment. */
struct zone {
    uint32_t segment;    /* that holds its first position */
    uint32_t next_break; /* the first at or after that position */
};

struct packed_text {
    uint32_t length;
    const uint8_t *digits; /* four in a byte, the first in the highest bits */
    byte_vector padded_digits;

    /* After the last segment come two that start at `length`, so that each has an end. */
    VECTOR(struct segment_start) segments;
    unsigned zone_bits;
    struct zone *zones;

    uint8_t fourth_base;                  /* T or U */
    bool is_banked[BYTE_ALPHABET];        /* the symbol is one of a bank of bases */
    uint64_t symbols[BYTE_ALPHABET / 64]; /* those that occur */
};

void packed_text_free(struct packed_text *packed);

/*
 * Returns 0 to 3 for A, C, G and T or U, in either case. Bits 1 to 3 of their ASCII codes happen to
 * give that. A lone symbol gets its digit by the same rule.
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

/*
 * Returns the digits from the one at `offset` on, the first in the highest bits. At least
 * DIGITS_AT_ONCE are real.
 */
static inline uint64_t load_digits(const uint8_t *digits, uint32_t offset)
{
    uint64_t limb = __builtin_bswap64(load_limb(digits + offset / DIGITS_IN_BYTE));
    return limb << offset % DIGITS_IN_BYTE * 2;
}

/* Returns the segment that holds a position. That of `length` is empty. */
static inline const struct segment_start *segment_holding(const struct packed_text *packed,
                                                          uint32_t position)
{
    assert(position <= packed->length);
    const struct zone *zone = &packed->zones[position >> packed->zone_bits];
    const struct segment_start *segment = &packed->segments.items[zone->segment];
    for (uint32_t candidates = zone[1].segment - zone->segment + 1; candidates > 1;) {
        uint32_t half = candidates / 2;
        segment += segment[half].position <= position ? half : 0;
        candidates -= half;
    }
    return segment;
}

/*
 * These two return the nearest break at or after a position, and at or before it. Both ends of the
 * text count as breaks. Where breaks are rare, the zone alone mostly tells.
 */
static inline uint32_t break_from(const struct packed_text *packed, uint32_t position)
{
    uint32_t first = packed->zones[position >> packed->zone_bits].next_break;
    if (first >= position)
        return first;
    const struct segment_start *segment = segment_holding(packed, position);
    return segment->position == position ? position : segment[1].position;
}

static inline uint32_t break_up_to(const struct packed_text *packed, uint32_t position)
{
    struct zone zone = packed->zones[position >> packed->zone_bits];
    if (zone.next_break > position)
        return packed->segments.items[zone.segment].position;
    return segment_holding(packed, position)->position;
}

static inline uint8_t packed_symbol(const struct packed_text *packed, uint32_t position)
{
    uint8_t bank = segment_holding(packed, position)->bank;
    unsigned digit = (unsigned)(load_digits(packed->digits, position) >> 62);
    return packed->is_banked[bank] ? base_of(packed, bank, digit) : bank;
}

/* Writes the symbols [from, to) as bytes. */
void unpack_symbols(const struct packed_text *packed, uint32_t from, uint32_t to, uint8_t *out);

/*
 * Skips equal digits from a and b on, 64 at a time, and returns how many. It stops up to three
 * digits before the first difference, or somewhere beyond `limit`. The three digits before a and b
 * must be known to match.
 */
uint32_t skip_equal_digits(const struct packed_text *packed, uint32_t a, uint32_t b,
                           uint32_t limit);

/* These do as match_forward and match_backward. */
uint32_t match_packed_forward(const struct packed_text *packed, uint32_t a, uint32_t b,
                              uint32_t limit);
uint32_t match_packed_backward(const struct packed_text *packed, uint32_t a, uint32_t b,
                               uint32_t limit);

/* ---- Packing ---- */

/* Packs symbols as they come, 64 at a time. */
struct packer {
    struct packed_text *packed; /* so far; free it if the packer is not finished */
    uint8_t bank_of[BYTE_ALPHABET];
    uint8_t kin[4]; /* the symbols of the last segment's bank that have come, some perhaps twice */
    uint8_t waiting[64];
    size_t waiting_count;
};

/* Returns whichever of T and U is the more common, by a sample. */
uint8_t guess_fourth_base(const uint8_t *bytes, size_t count);

/*
 * Whether a mask, which may be NULL, holds some but not all of the four bases in one case. Unless
 * the text was packed under that mask, a segment may then be only partly masked.
 */
bool splits_a_bank(const struct packed_text *packed, const uint64_t *masked);

/*
 * Starts an empty text, with room for `expected` symbols. If the mask would split a bank, the
 * masked bases are left out of it, and are lone.
 */
bool packer_open(struct packer *packer, uint8_t fourth_base, const uint64_t *masked,
                 uint32_t expected);
bool packer_add(struct packer *packer, const uint8_t *bytes, size_t count);

/* Hands the text over; or frees it and returns NULL. */
struct packed_text *packer_finish(struct packer *packer);

#endif
