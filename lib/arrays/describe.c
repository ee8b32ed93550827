#include "arrays/describe.h"

/* Counts the positions in the k-mers of those links that lead to a neighbouring copy. */
static bool count_matched(struct link_cursor inside, uint32_t kmer_length, cst_array *array)
{
    uint64_t *matched = new_zeroed_array(bit_limbs(array->end - array->start), sizeof *matched);
    for (struct link_streak streak; matched && next_links(&inside, &streak);) {
        uint32_t from = streak.from - array->start;
        uint32_t to = streak.to - array->start + kmer_length - 1;
        assert(streak.gap <= from && to <= array->end - array->start);
        if (streak.gap > (uint64_t)array->period + array->period / 2)
            continue;
        array->matched += (uint32_t)set_bits(matched, from, to);
        array->matched += (uint32_t)set_bits(matched, from - streak.gap, to - streak.gap);
    }
    bool has_memory = matched != NULL;
    free(matched);
    return has_memory;
}

/*
 * Returns for each k-mer the sum of the gaps of its links, with none counted as more than the
 * period. The sums grow forwards along the links, and the last occurrence then hands the total
 * back.
 */
static uint32_t *weigh_kmers(struct link_cursor inside, const cst_array *array)
{
    uint32_t *weights = new_zeroed_dense_array(array->end - array->start, sizeof *weights);
    const struct link_streak *first = inside.next;
    struct link_cursor cursor = inside;
    struct link_streak streak;
    while (weights && next_links(&cursor, &streak)) {
        assert(array->start + streak.gap <= streak.from && streak.to <= array->end);
        for (uint32_t at = streak.from - array->start; at < streak.to - array->start; at++)
            weights[at] = weights[at - streak.gap] + MIN(streak.gap, array->period);
    }
    for (const struct link_streak *end = cursor.next; end > first; end--) {
        struct link_cursor one = {end - 1, end, inside.starts, inside.earliest};
        if (next_links(&one, &streak))
            for (uint32_t at = streak.to - array->start; at-- > streak.from - array->start;)
                weights[at - streak.gap] = weights[at];
    }
    return weights;
}

/* Finds the first copy whose k-mers weigh the most. */
static bool find_unit(struct link_cursor inside, cst_array *array)
{
    uint32_t length = array->end - array->start;
    uint32_t *weights = weigh_kmers(inside, array);
    if (!weights)
        return false;
    int64_t gain = 0; /* over the best copy so far */
    array->unit_start = array->start;
    for (uint32_t end = array->period; end < length; end++) {
        gain += (int64_t)weights[end] - weights[end - array->period];
        if (gain > 0) {
            array->unit_start = array->start + end + 1 - array->period;
            gain = 0;
        }
    }
    free(weights);
    return true;
}

bool describe_array(struct link_cursor inside, uint32_t kmer_length, cst_array *array)
{
    return count_matched(inside, kmer_length, array) && find_unit(inside, array);
}
