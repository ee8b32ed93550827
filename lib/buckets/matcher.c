#include "buckets/matcher.h"

enum {
    LEAST_TABLE_BITS = 6,
    MOST_TABLE_BITS = 18,
    CHECKPOINT_COST = 1024, /* in symbols compared */
    SYMBOLS_PER_CELL = 512,
    MAX_CHECKPOINTS = 40 /* their stride doubles */
};

/* Without a table, comparing is only slower. */
static struct known_match *cell_of(struct matcher *matcher, uint32_t distance, uint32_t checkpoint)
{
    if (matcher->table_bits == 0) {
        uint32_t cells = matcher->packed->string.length / SYMBOLS_PER_CELL;
        matcher->table_bits = MIN(highest_bit(cells | 1 << LEAST_TABLE_BITS), MOST_TABLE_BITS);
        matcher->table = new_zeroed_array((size_t)1 << matcher->table_bits, sizeof *matcher->table);
    }
    if (!matcher->table)
        return &matcher->last;
    const uint64_t golden_ratio = UINT64_C(0x9e3779b97f4a7c15);
    uint64_t hash = (distance * golden_ratio + checkpoint) * golden_ratio;
    return &matcher->table[hash >> (64 - matcher->table_bits)];
}

struct match match_by_checkpoints(struct matcher *matcher, uint32_t a, uint32_t b, uint32_t known,
                                  uint32_t limit)
{
    uint32_t first = MIN(a, b), distance = MAX(a, b) - first;
    struct known_match *missed[MAX_CHECKPOINTS];
    unsigned missed_count = 0;
    struct match match;
    for (uint64_t stride = matcher->packed->tuning->least_remembered;; stride *= 2) {
        uint32_t step = (uint32_t)MIN(stride - ((first + known) & (stride - 1)), limit - known);
        match = match_directly(matcher->packed, a + known, b + known, step);
        matcher->symbols_compared += match.length + CHECKPOINT_COST;
        known += match.length;
        if (match.length < step || known == limit)
            break;
        uint32_t checkpoint = first + known;
        struct known_match *cell = cell_of(matcher, distance, checkpoint);
        if (cell->distance == distance && cell->from <= checkpoint && checkpoint <= cell->to)
            known = MIN(cell->to - first, limit);
        else
            missed[missed_count++] = cell;
    }
    matcher->last = (struct known_match){distance, first, first + known};
    while (missed_count > 0)
        *missed[--missed_count] = matcher->last;
    return (struct match){known, match.order};
}
