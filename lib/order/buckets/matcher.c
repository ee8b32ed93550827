#include "order/buckets/matcher.h"

enum {
    SYMBOLS_PER_CELL = 1024, /* of the text; the table's size is kept within the next two bounds */
    LEAST_TABLE_BITS = 6,
    MOST_TABLE_BITS = 21,
    CHECKPOINT_COST = 1024, /* its cache miss, in symbols that could be compared meanwhile */
    MAX_CHECKPOINTS = 40    /* in one match: their stride doubles, and soon exceeds any text */
};

/*
 * Returns the one cell that may know a match at a checkpoint. The table is a cache, in which a new
 * match replaces the old, so it is no hash_table. If there is no memory for it, comparing is only
 * slower.
 */
static struct known_match *cell_of(struct matcher *matcher, uint64_t distance, uint64_t checkpoint)
{
    if (matcher->table_bits == 0) {
        uint64_t cells = matcher->strands->length / SYMBOLS_PER_CELL;
        matcher->table_bits = MIN(highest_bit(cells | 1 << LEAST_TABLE_BITS), MOST_TABLE_BITS);
        matcher->table = new_zeroed_array((size_t)1 << matcher->table_bits, sizeof *matcher->table);
    }
    if (!matcher->table)
        return &matcher->last;
    return &matcher->table[hash_to_bits(distance * GOLDEN_RATIO + checkpoint, matcher->table_bits)];
}

struct match match_by_checkpoints(struct matcher *matcher, uint64_t a, uint64_t b, uint32_t known,
                                  uint32_t limit)
{
    uint64_t first = MIN(a, b);
    uint64_t distance = MAX(a, b) - first;
    struct known_match *missed[MAX_CHECKPOINTS]; /* the cells that are to learn of this match */
    unsigned missed_count = 0;
    struct match match;
    for (uint64_t stride = matcher->strands->tuning->least_remembered;; stride *= 2) {
        assert(missed_count < MAX_CHECKPOINTS);
        uint64_t to_checkpoint = stride - ((first + known) & (stride - 1));
        uint32_t step = (uint32_t)MIN(to_checkpoint, limit - known);
        uint64_t checkpoint = first + known + step;
        struct known_match *cell = cell_of(matcher, distance, checkpoint);
        prefetch(cell);
        match = match_directly(matcher->strands, a + known, b + known, step);
        matcher->symbols_compared += match.length + CHECKPOINT_COST;
        known += match.length;
        if (match.length < step || known == limit)
            break;
        if (cell->distance == distance && cell->from <= checkpoint && checkpoint <= cell->to)
            known = (uint32_t)MIN(cell->to - first, limit);
        else
            missed[missed_count++] = cell;
    }
    matcher->last = (struct known_match){distance, first, first + known};
    for (unsigned k = 0; k < missed_count; k++)
        *missed[k] = matcher->last;
    match.length = known;
    return match;
}
