/* A pattern's counts from its locus, without a visit to its occurrences; and the occurrences. */
#include "base/radix_sort.h"
#include "periods/borders.h"
#include "scan/needles.h"
#include "search/indexed.h"

/*
 * Compares a suffix, shortened to the pattern's length, with the pattern. `*lcp` symbols are known
 * to agree; it grows to all that do. False if the index is damaged.
 */
static bool compare_suffix(const cst_index *index, uint32_t rank, const struct string *pattern,
                           uint32_t *lcp, int *order)
{
    const uint32_t *start = stored_view(&index->sections[SUFFIXES], rank, 1, sizeof *start);
    uint32_t n = index->text->length;
    struct string suffix;
    if (!start || *start >= n ||
        !text_view(index->text, *start, *start + MIN(pattern->length, n - *start), &suffix))
        return false;
    uint32_t at = *lcp;
    while (at < suffix.length && code_at(&suffix, at) == code_at(pattern, at))
        at++;
    *lcp = at;
    if (at == pattern->length)
        *order = 0;
    else
        *order = at >= suffix.length || code_at(&suffix, at) < code_at(pattern, at) ? -1 : 1;
    return true;
}

/*
 * Moves `range->from` to the first suffix whose order, as compare_suffix gives it, is at least
 * `least`. Lowers `*greater` to any suffix met on the way that is greater than the pattern. A
 * suffix between two others shares with the pattern at least what both of them do, so each
 * comparison starts there.
 */
static bool bisect(const cst_index *index, const struct string *pattern, int least,
                   struct range *range, uint32_t *greater)
{
    for (uint32_t lcp_low = 0, lcp_high = 0; range->from < range->to;) {
        uint32_t middle = range->from + (range->to - range->from) / 2;
        uint32_t lcp = MIN(lcp_low, lcp_high);
        int order;
        if (!compare_suffix(index, middle, pattern, &lcp, &order))
            return false;
        if (order > 0)
            *greater = middle;
        if (order < least) {
            range->from = middle + 1;
            lcp_low = lcp;
        } else {
            range->to = middle;
            lcp_high = lcp;
        }
    }
    return true;
}

/* Finds the range of suffixes that start with the pattern. */
static cst_status find_ranks(const cst_index *index, const struct string *codes,
                             struct range *ranks)
{
    *ranks = (struct range){0};
    if (!codes->bytes)
        return CST_OK;
    uint32_t greater = index->text->length;
    struct range lower = {0, greater};
    if (!bisect(index, codes, 0, &lower, &greater))
        return CST_BAD_INDEX;
    struct range upper = {lower.from, greater};
    if (!bisect(index, codes, 1, &upper, &greater))
        return CST_BAD_INDEX;
    *ranks = (struct range){lower.from, upper.from};
    return CST_OK;
}

cst_status look_up_codes(const cst_index *index, const struct string *codes, cst_match *match,
                         uint32_t *last_start)
{
    struct range ranks;
    cst_status status = find_ranks(index, codes, &ranks);
    if (status != CST_OK || ranks.from == ranks.to)
        return status;
    uint32_t n = index->text->length;
    uint32_t m = codes->length;
    struct minima firsts = minima_in(index, FIRST_START_MINIMA);
    struct minima lasts = minima_in(index, LAST_START_MINIMA);
    uint64_t first;
    uint64_t last_complement;
    struct trie_node locus;
    if (!minima_least(&firsts, ranks.from, ranks.to, &first) ||
        !minima_least(&lasts, ranks.from, ranks.to, &last_complement) || first > n - m ||
        ~last_complement > n - m || !trie_find(index, codes, &locus))
        return CST_BAD_INDEX;
    *last_start = (uint32_t)~last_complement;
    match->start = (uint32_t)first;
    match->occurrences = ranks.to - ranks.from;
    match->overlaps = locus.sums.pairs;
    match->coverage = locus.sums.gaps + (match->occurrences - match->overlaps) * m;
    return CST_OK;
}

/*
 * Finds the longest suffix of the `length` symbols at `tail` that is a proper prefix of those at
 * `head`.
 */
static cst_status find_overhang(const cst_text *text, uint32_t tail, uint32_t head, uint32_t length,
                                uint32_t *overhang)
{
    struct window of_tail;
    struct window of_head = {0};
    cst_status status = text_window(text, tail, tail + length, &of_tail);
    if (status == CST_OK)
        status = text_window(text, head, head + length, &of_head);
    if (status == CST_OK && !longest_overlap(&of_tail.string, &of_head.string, overhang))
        status = CST_NO_MEMORY;
    free(of_tail.copy);
    free(of_head.copy);
    return status;
}

cst_status add_overhangs(const cst_text *text, uint32_t length, uint32_t last_start,
                         cst_match *match)
{
    uint32_t tail_start = text->length - length;
    cst_status status = find_overhang(text, match->start, 0, length, &match->left_overhang);
    if (status == CST_OK)
        status = find_overhang(text, tail_start, match->start, length, &match->right_overhang);
    match->seed_coverage = match->coverage + MIN(match->start, match->left_overhang) +
                           MIN(tail_start - last_start, match->right_overhang);
    return status;
}

cst_status cst_lookup(const cst_index *index, const cst_text *pattern, cst_match *match)
{
    struct string codes;
    uint32_t last_start = 0;
    *match = (cst_match){0};
    cst_status status = translate_pattern(index->text, pattern, &codes);
    if (status == CST_OK)
        status = look_up_codes(index, &codes, match, &last_start);
    if (status == CST_OK && match->occurrences > 0)
        status = add_overhangs(index->text, codes.length, last_start, match);
    free((void *)codes.bytes);
    return status;
}

cst_status locate_codes(const cst_index *index, const struct string *codes,
                        cst_position_visitor *visit, void *context)
{
    struct range ranks;
    cst_status status = find_ranks(index, codes, &ranks);
    uint32_t count = ranks.to - ranks.from;
    if (status != CST_OK || count == 0)
        return status;
    const void *by_rank =
        stored_view(&index->sections[SUFFIXES], ranks.from, count, sizeof(uint32_t));
    if (!by_rank)
        return CST_BAD_INDEX;
    uint32_t *starts = new_array(count, sizeof *starts);
    if (!starts)
        return CST_NO_MEMORY;
    memcpy(starts, by_rank, count * sizeof *starts);
    if (!radix_sort(starts, count, sizeof *starts, 0))
        status = CST_NO_MEMORY;
    else if (starts[count - 1] > index->text->length - codes->length)
        status = CST_BAD_INDEX;
    for (uint32_t i = 0; status == CST_OK && i < count; i++)
        status = visit(context, starts[i]);
    free(starts);
    return status;
}

cst_status cst_locate(const cst_index *index, const cst_text *pattern, cst_position_visitor *visit,
                      void *context)
{
    struct string codes;
    cst_status status = translate_pattern(index->text, pattern, &codes);
    if (status == CST_OK)
        status = locate_codes(index, &codes, visit, context);
    free((void *)codes.bytes);
    return status;
}
