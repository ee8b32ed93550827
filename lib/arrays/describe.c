#include "arrays/describe.h"

/* What makes a monomer; cst-arrays(1) gives the reason for each. */
enum {
    LINKS_PER_OWN_LINK = 100,
    MONOMERS_APART = 3,
    SECTIONS_IN_COPY = 4
};

/* How many links have each gap. */
struct histogram {
    uint32_t *counts;
    uint32_t greatest, total;
};

static bool count_gaps(struct link_cursor inside, struct histogram *gaps)
{
    struct link_streak streak;
    for (struct link_cursor cursor = inside; next_links(&cursor, &streak);)
        gaps->greatest = MAX(gaps->greatest, streak.gap);
    gaps->counts = new_zeroed_array((size_t)gaps->greatest + 1, sizeof *gaps->counts);
    while (gaps->counts && next_links(&inside, &streak)) {
        gaps->counts[streak.gap] += streak.to - streak.from;
        gaps->total += streak.to - streak.from;
    }
    return gaps->counts != NULL;
}

/* Returns the gap of a range that the most links have; of equal ones, the least. */
static uint32_t commonest_gap(const struct histogram *gaps, uint32_t least, uint64_t most)
{
    uint32_t commonest = least;
    for (uint32_t gap = least; gap <= MIN(most, gaps->greatest); gap++)
        if (gaps->counts[gap] > gaps->counts[commonest])
            commonest = gap;
    return commonest;
}

/* Whether links of up to this gap start in most of the sections that an array is divided into. */
static bool shows_throughout(struct link_cursor inside, const cst_array *array, uint64_t max_gap)
{
    uint32_t section = howmany(array->period, SECTIONS_IN_COPY);
    uint32_t with_links = 0;
    uint32_t next = 0; /* the first section that has not been counted */
    for (struct link_streak streak; next_links(&inside, &streak);) {
        if (streak.gap > max_gap)
            continue;
        uint32_t after = (streak.to - 1 - array->start) / section + 1;
        with_links += after - MAX(next, (streak.from - array->start) / section);
        next = after;
    }
    return with_links > howmany((uint64_t)array->end - array->start, section) / 2;
}

/*
 * Returns the least gap that is a peak of the histogram and shows throughout, or else the period.
 */
static uint32_t find_monomer(struct link_cursor inside, const struct histogram *gaps,
                             const cst_array *array)
{
    for (uint32_t gap = 1; gap < array->period; gap++) {
        bool is_peak = (uint64_t)gaps->counts[gap] * LINKS_PER_OWN_LINK >= gaps->total &&
                       commonest_gap(gaps, gap - gap / 3, (uint64_t)gap + gap / 3) == gap;
        if (is_peak && shows_throughout(inside, array, (uint64_t)gap * MONOMERS_APART))
            return gap;
    }
    return array->period;
}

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

bool describe_array(const link_list *links, uint32_t kmer_length, struct range span,
                    cst_array *array)
{
    *array = (cst_array){span.from, .end = span.to};
    struct range starts = {array->start, MAX(array->end - kmer_length + 1, array->start)};
    struct link_cursor inside = open_links(links, starts, array->start);
    struct histogram gaps = {0};
    if (!count_gaps(inside, &gaps))
        return false;
    array->period = commonest_gap(&gaps, 0, UINT32_MAX);
    array->monomer = find_monomer(inside, &gaps, array);
    free(gaps.counts);
    return array->period == 0 ||
           (count_matched(inside, kmer_length, array) && find_unit(inside, array));
}
