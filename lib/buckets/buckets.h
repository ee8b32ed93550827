/*
 * The suffixes of the strands, in *buckets* by their first few symbols.
 *
 * A base has a bucket for each string of digits that may follow it, and a lone symbol has one.
 * Masked symbols start no suffix. The buckets are numbered in the order of their suffixes. This
 * module counts the suffixes of each; passes.h *files* them, a share of the buckets at a time, so
 * that only that share is ever in memory.
 */
#ifndef BUCKETS_BUCKETS_H
#define BUCKETS_BUCKETS_H

#include "buckets/scope.h"
#include "buckets/strands.h"
#include "buckets/suffix_word.h"
#include "text/barriers.h"

/* So many symbols at the start of a suffix decide in which pass it comes. */
enum {
    GRANULE_SYMBOLS = 4
};

/* Set the first six fields, and zero the rest. */
struct buckets {
    const struct strands *strands;
    const uint64_t *marked; /* a bit for each position */
    const struct position_set *barriers;
    uint32_t least_length; /* a suffix that meets a barrier sooner is not filed */
    unsigned passes;       /* about so many */
    bool must_be_small;    /* even where fewer and larger buckets are faster */

    struct division division; /* of one strand; each strand has so many parts */
    unsigned depth;           /* the symbols that choose among the buckets of the bases */
    uint32_t count;
    uint8_t symbols[BYTE_ALPHABET]; /* those of the strands, in order */
    unsigned symbol_count;
    uint32_t first_of[BYTE_ALPHABET]; /* the first bucket of each of them */
    uint64_t *ranks;                  /* [bucket]: the suffixes in all before it; count + 1 */
    uint32_t *cursors;                /* [part][bucket]: the next suffix's rank, modulo 2^32 */

    struct range pass; /* the buckets that are filled */
    suffix_word *words;
    size_t room; /* for words */
};

/* A bucket that has been filled. */
struct bucket {
    suffix_word *words;
    uint32_t count;
    uint64_t rank;  /* of its first suffix, among those that are filed */
    unsigned depth; /* the symbols that choose it; a suffix outside shares fewer with one inside */
    uint8_t symbol; /* the first */
};

/* Numbers the buckets and counts the suffixes in each. Free them even if it fails. */
bool buckets_open(struct buckets *buckets, unsigned threads);
void buckets_free(struct buckets *buckets);

static inline uint64_t suffixes_in_all(const struct buckets *buckets)
{
    return buckets->ranks[buckets->count];
}

static inline uint64_t suffixes_in_pass(const struct buckets *buckets)
{
    return buckets->ranks[buckets->pass.to] - buckets->ranks[buckets->pass.from];
}

static inline unsigned count_parts(const struct buckets *buckets)
{
    return buckets->division.parts * count_strands(buckets->strands);
}

/* Returns the positions of a part. The parts are in the order of their positions. */
struct wide_range positions_of_part(const struct buckets *buckets, unsigned part);

/*
 * Returns how many suffixes that start with an unmasked symbol come before a bucket, whether they
 * are filed or not. No pass can be filled afterwards.
 */
uint64_t unmasked_suffixes_before(struct buckets *buckets, uint32_t number);

/* Some positions of one segment, and what it takes to find their buckets. */
struct piece {
    uint64_t from, to;
    uint64_t end;               /* of the segment */
    uint8_t symbol;             /* of its bank */
    unsigned depth;             /* the symbols that choose a bucket in its bank */
    uint32_t first_of_digit[4]; /* the first bucket for each first digit */
};

static inline unsigned depth_of(const struct buckets *buckets, uint8_t symbol)
{
    return buckets->strands->kind_of[symbol] == BASES ? buckets->depth : 1;
}

/* Returns how many buckets start with a symbol. */
static inline uint32_t buckets_of(const struct buckets *buckets, uint8_t symbol)
{
    return UINT32_C(1) << 2 * (depth_of(buckets, symbol) - 1);
}

/*
 * Returns the first position from `from` on whose suffix is not filed, as it meets a barrier within
 * least_length symbols.
 */
static inline uint64_t end_of_filed(const struct buckets *buckets, uint64_t from)
{
    if (buckets->least_length <= 1)
        return UINT64_MAX;
    uint64_t barrier = next_barrier(buckets->barriers, from);
    return barrier - MIN(barrier - from, buckets->least_length - 1);
}

/* Moves to the next piece before `limit` whose suffixes are filed. Start with `end` alone set. */
static inline bool next_piece(const struct buckets *buckets, struct piece *piece, uint64_t limit)
{
    const struct strands *strands = buckets->strands;
    do {
        if (piece->end >= limit)
            return false;
        struct segment segment = segment_at(strands, piece->end);
        piece->from = piece->end;
        piece->end = segment.to;
        piece->to = MIN(MIN(piece->end, limit), end_of_filed(buckets, piece->from));
        piece->symbol = segment.symbol;
    } while (strands->kind_of[piece->symbol] == MASKED_SYMBOLS || piece->from == piece->to);

    piece->depth = depth_of(buckets, piece->symbol);
    bool lone = strands->kind_of[piece->symbol] == LONE_SYMBOL;
    for (unsigned digit = 0; digit < 4; digit++)
        piece->first_of_digit[digit] =
            buckets
                ->first_of[lone ? piece->symbol : base_of(strands->packed, piece->symbol, digit)];
    return true;
}

/* Returns the bucket of a suffix in a piece, from its digits. */
static inline uint32_t bucket_of(const struct piece *piece, uint64_t digits)
{
    return piece->first_of_digit[digits >> 62] +
           (uint32_t)((digits & UINT64_MAX >> 2) >> (64 - 2 * piece->depth));
}

/*
 * Returns the end of those positions of a piece that have `symbols` symbols before its segment
 * ends.
 */
static inline uint64_t end_of_uncut(const struct piece *piece, uint32_t symbols)
{
    return MIN(piece->to, piece->end - MIN(piece->end - piece->from, symbols - 1));
}

static inline uint32_t *cursors_of(const struct buckets *buckets, unsigned part)
{
    return buckets->cursors + (size_t)part * buckets->count;
}

static inline uint64_t suffixes_in(const struct buckets *buckets, uint32_t first, uint32_t end)
{
    return buckets->ranks[end] - buckets->ranks[first];
}

/* Returns the symbol with which the suffixes of a bucket start. */
static inline uint8_t symbol_of(const struct buckets *buckets, uint32_t bucket)
{
    unsigned k = buckets->symbol_count - 1;
    while (buckets->first_of[buckets->symbols[k]] > bucket)
        k--;
    return buckets->symbols[k];
}

#endif
