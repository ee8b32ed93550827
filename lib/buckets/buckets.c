#include "buckets/buckets.h"

enum {
    /* With more buckets than this depth gives, a pass misses the cache at nearly every suffix. */
    FASTEST_DEPTH = 8,
    MAX_DEPTH = 9
};

static void count_piece(const struct strands *strands, struct piece piece,
                        uint32_t *restrict counts)
{
    uint64_t position = piece.from;
    uint64_t uncut_end = end_of_uncut(&piece, piece.depth);
    if (strands->kind_of[piece.symbol] == LONE_SYMBOL) {
        counts[piece.first_of_digit[0]] += (uint32_t)(piece.to - piece.from);
        return;
    }
    static_assert(15 + MAX_DEPTH <= DIGITS_AT_ONCE, "one load serves 16 positions");
    for (; uncut_end - position >= 16; position += 16) {
        uint64_t digits = digits_at(strands, position);
#pragma GCC unroll 16
        for (unsigned k = 0; k < 16; k++)
            counts[bucket_of(&piece, digits << 2 * k)]++;
    }
    for (; position < uncut_end; position++)
        counts[bucket_of(&piece, digits_at(strands, position))]++;
    for (; position < piece.to; position++)
        counts[bucket_of(&piece, digits_cut_at(strands, position, piece.end))]++;
}

struct wide_range positions_of_part(const struct buckets *buckets, unsigned part)
{
    struct range range = part_of(buckets->division, part % buckets->division.parts, 1);
    uint64_t strand_start =
        part < buckets->division.parts ? 0 : (uint64_t)buckets->strands->middle + 1;
    return (struct wide_range){strand_start + range.from, strand_start + range.to};
}

static cst_status count_part(void *context, unsigned part)
{
    const struct buckets *buckets = context;
    struct wide_range range = positions_of_part(buckets, part);
    uint32_t *counts = memset(cursors_of(buckets, part), 0, buckets->count * sizeof *counts);
    for (struct piece piece = {.end = range.from}; next_piece(buckets, &piece, range.to);)
        count_piece(buckets->strands, piece, counts);
    return CST_OK;
}

/* Counts each part's suffixes, and turns the counts into the ranks at which they start. */
static void count_suffixes(struct buckets *buckets)
{
    (void)run_tasks(count_parts(buckets), buckets->division.threads, count_part, buckets);
    uint64_t rank = 0;
    for (uint32_t bucket = 0; bucket < buckets->count; bucket++) {
        buckets->ranks[bucket] = rank;
        for (unsigned part = 0; part < count_parts(buckets); part++) {
            uint32_t *cursor = &cursors_of(buckets, part)[bucket];
            uint32_t count = *cursor;
            *cursor = (uint32_t)rank;
            rank += count;
        }
    }
    buckets->ranks[buckets->count] = rank;
}

bool buckets_open(struct buckets *buckets, unsigned threads)
{
    const struct strands *strands = buckets->strands;
    uint64_t n = strands->length;
    buckets->division = divide_text(strands->middle, threads, strands->tuning);
    buckets->depth = 1;
    unsigned most_depth = buckets->must_be_small ? MAX_DEPTH : FASTEST_DEPTH;
    while (buckets->depth < most_depth && n >> 2 * buckets->depth > strands->tuning->bucket_leaves)
        buckets->depth++;
    for (uint32_t word = 0; word < COUNT_OF(strands->symbols); word++)
        for (uint64_t bits = strands->symbols[word]; bits; bits &= bits - 1) {
            uint8_t symbol = (uint8_t)(word * 64 + lowest_bit(bits));
            buckets->symbols[buckets->symbol_count++] = symbol;
            buckets->first_of[symbol] = buckets->count;
            buckets->count += buckets_of(buckets, symbol);
        }
    buckets->ranks = new_array((size_t)buckets->count + 1, sizeof *buckets->ranks);
    buckets->cursors =
        new_dense_array((size_t)buckets->count * count_parts(buckets), sizeof *buckets->cursors);
    if (!buckets->ranks || !buckets->cursors)
        return false;
    count_suffixes(buckets);
    return true;
}

void buckets_free(struct buckets *buckets)
{
    free(buckets->ranks);
    free(buckets->cursors);
    free(buckets->words);
}

uint64_t unmasked_suffixes_before(struct buckets *buckets, uint32_t number)
{
    buckets->least_length = 0;
    count_suffixes(buckets);
    return buckets->ranks[number];
}
