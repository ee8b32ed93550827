/*
 * Bounded-gap overlapping consecutive occurrences (the paper's last theorem). Each lower mark below
 * the pattern's locus whose period is within the gap stands for one pair in each of its runs.
 * Range minima over the periods skip the other marks, so the cost follows the pairs.
 */
#include "base/radix_sort.h"
#include "scan/needles.h"
#include "search/indexed.h"

struct pair {
    uint32_t start, gap;
};

struct pair_search {
    const cst_index *index;
    uint32_t length; /* of the pattern */
    bool listing;
    uint64_t count;
    VECTOR(struct pair) pairs;
};

/* Adds the pairs of one lower mark, one for each of its runs. This is the paper's Bottoms. */
static cst_status add_pairs(struct pair_search *search, const struct lower_mark *mark)
{
    uint32_t n = search->index->text->length;
    search->count += mark->weight;
    if (search->count > n)
        return CST_BAD_INDEX;
    if (!search->listing)
        return CST_OK;
    const uint32_t *ends = stored_view(&search->index->sections[RUN_ENDS], mark->first_run,
                                       mark->weight, sizeof *ends);
    if (!ends)
        return CST_BAD_INDEX;
    if (!RESERVE(&search->pairs, mark->weight))
        return CST_NO_MEMORY;
    for (uint32_t k = 0; k < mark->weight; k++) {
        struct pair pair = {ends[k] - mark->reach, mark->period};
        if ((uint64_t)pair.start + pair.gap + search->length > n)
            return CST_BAD_INDEX;
        search->pairs.items[search->pairs.count++] = pair;
    }
    return CST_OK;
}

/*
 * Adds the pairs of each lower mark below a locus whose period is at most `max_gap`. This is the
 * query of the paper's theorem on overlapping occurrences, with its MinLower.
 */
static cst_status add_marks_below(struct pair_search *search, const struct trie_node *locus,
                                  uint32_t max_gap)
{
    const struct stored *marks = &search->index->sections[LOWER_MARKS];
    struct minima periods = minima_in(search->index, PERIOD_MINIMA);
    cst_status status = CST_OK;
    for (size_t at = locus->first_mark; status == CST_OK && at < locus->end_mark; at++) {
        if (!minima_seek(&periods, &at, locus->end_mark, max_gap))
            return CST_BAD_INDEX;
        if (at == locus->end_mark)
            break;
        const struct lower_mark *mark = stored_view(marks, at, 1, sizeof *mark);
        status = mark ? add_pairs(search, mark) : CST_BAD_INDEX;
    }
    return status;
}

cst_status find_overlaps(const cst_index *index, const struct string *codes, uint32_t max_gap,
                         uint32_t *pairs, cst_overlap_visitor *visit, void *context)
{
    struct pair_search search = {index, codes->length, .listing = visit != NULL};
    struct trie_node locus = {0};
    if (codes->bytes && !trie_find(index, codes, &locus))
        return CST_BAD_INDEX;
    *pairs = locus.sums.pairs;
    if (!visit && max_gap >= codes->length - 1)
        return CST_OK;
    cst_status status = add_marks_below(&search, &locus, MIN(max_gap, codes->length - 1));
    *pairs = (uint32_t)search.count;
    if (status == CST_OK && !SORT_BY(&search.pairs, start))
        status = CST_NO_MEMORY;
    for (size_t i = 0; visit && status == CST_OK && i < search.pairs.count; i++)
        status = visit(context, search.pairs.items[i].start, search.pairs.items[i].gap);
    free(search.pairs.items);
    return status;
}

static cst_status overlaps_of(const cst_index *index, const cst_text *pattern, uint32_t max_gap,
                              uint32_t *pairs, cst_overlap_visitor *visit, void *context)
{
    struct string codes;
    *pairs = 0;
    cst_status status = translate_pattern(index->text, pattern, &codes);
    if (status == CST_OK)
        status = find_overlaps(index, &codes, max_gap, pairs, visit, context);
    free((void *)codes.bytes);
    return status;
}

cst_status cst_count_overlaps(const cst_index *index, const cst_text *pattern, uint32_t max_gap,
                              uint32_t *pairs)
{
    return overlaps_of(index, pattern, max_gap, pairs, NULL, NULL);
}

cst_status cst_overlaps(const cst_index *index, const cst_text *pattern, uint32_t max_gap,
                        cst_overlap_visitor *visit, void *context)
{
    uint32_t pairs;
    return overlaps_of(index, pattern, max_gap, &pairs, visit, context);
}
