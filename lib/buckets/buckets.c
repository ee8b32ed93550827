#include "buckets/buckets.h"

enum {
    MAX_DEPTH = 9 /* with more buckets, a pass would miss the cache at every suffix */
};

static void count_piece(const struct packed_text *packed, struct piece piece,
                        uint32_t *restrict counts)
{
    uint32_t position = piece.from;
    uint32_t uncut_end = end_of_uncut(&piece, piece.depth);
    if (packed->kind_of[piece.symbol] == LONE_SYMBOL) {
        counts[piece.first_of_digit[0]] += piece.to - piece.from;
        return;
    }
    static_assert(15 + MAX_DEPTH <= DIGITS_AT_ONCE, "one load serves 16 positions");
    for (; uncut_end - position >= 16; position += 16) {
        uint64_t digits = digits_at(packed, position);
        for (unsigned k = 0; k < 16; k++)
            counts[bucket_of(&piece, digits << 2 * k)]++;
    }
    for (; position < uncut_end; position++)
        counts[bucket_of(&piece, digits_at(packed, position))]++;
    for (; position < piece.to; position++)
        counts[bucket_of(&piece, digits_cut_at(packed, position, piece.end))]++;
}

static cst_status count_part(void *context, unsigned part)
{
    const struct buckets *buckets = context;
    struct range range = part_of(buckets->division, part, 1);
    uint32_t *counts = memset(cursors_of(buckets, part), 0, buckets->count * sizeof *counts);
    for (struct piece piece = {.end = range.from}; next_piece(buckets, &piece, range.to);)
        count_piece(buckets->packed, piece, counts);
    return CST_OK;
}

/* Turns each part's counts into the ranks at which its suffixes start, bucket by bucket. */
static void counts_to_ranks(struct buckets *buckets)
{
    uint32_t rank = 0;
    for (uint32_t bucket = 0; bucket < buckets->count; bucket++) {
        buckets->ranks[bucket] = rank;
        for (unsigned part = 0; part < buckets->division.parts; part++) {
            uint32_t *cursor = &cursors_of(buckets, part)[bucket];
            uint32_t count = *cursor;
            *cursor = rank;
            rank += count;
        }
    }
    buckets->ranks[buckets->count] = rank;
}

bool buckets_open(struct buckets *buckets, unsigned threads)
{
    const struct packed_text *packed = buckets->packed;
    uint32_t n = packed->string.length;
    buckets->division = divide_text(n, threads, packed->tuning);
    buckets->depth = 1;
    while (buckets->depth < MAX_DEPTH && n >> 2 * buckets->depth > packed->tuning->bucket_leaves)
        buckets->depth++;
    for (uint32_t word = 0; word < COUNT_OF(packed->symbols); word++)
        for (uint64_t bits = packed->symbols[word]; bits; bits &= bits - 1) {
            uint8_t symbol = (uint8_t)(word * 64 + lowest_bit(bits));
            buckets->symbols[buckets->symbol_count++] = symbol;
            buckets->first_of[symbol] = buckets->count;
            buckets->count += buckets_of(buckets, symbol);
        }
    buckets->ranks = new_dense_array((size_t)buckets->count * (buckets->division.parts + 1) + 1,
                                     sizeof(uint32_t));
    if (!buckets->ranks)
        return false;
    buckets->cursors = buckets->ranks + buckets->count + 1;
    (void)run_parts(buckets->division, count_part, buckets);
    counts_to_ranks(buckets);
    return true;
}

void buckets_free(struct buckets *buckets)
{
    free(buckets->ranks);
    free(buckets->words);
}

uint32_t rank_in_suffix_array(struct buckets *buckets, uint32_t number)
{
    buckets->least_length = 0;
    (void)run_parts(buckets->division, count_part, buckets);
    counts_to_ranks(buckets);

    const struct packed_text *packed = buckets->packed;
    uint8_t first_symbol = symbol_of(buckets, number);
    uint32_t masked_before = 0;
    for (uint32_t i = 0; i < packed->string.length; i++) {
        uint8_t symbol = packed->string.bytes[i];
        if (symbol < first_symbol && packed->kind_of[symbol] == MASKED_SYMBOLS)
            masked_before++;
    }
    return buckets->ranks[number] + masked_before;
}
