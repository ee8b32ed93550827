#include <string.h>

#include "unit/words.h"

/* The leftmost repeat of the greatest coverage among the explicit nodes of each length. */
static void check_by_length(const struct word *word, const fact_list *factors, cst_options bounds)
{
    rows got = {0}, by_length = {0}, frontier = {0};
    for (uint32_t length = 1, record = 0; length <= word->n; length++) {
        struct facts best = {0};
        uint32_t greatest = 0;
        for (size_t i = 0; i < factors->count; i++) {
            struct facts factor = factors->items[i];
            if (factor.length != length || factor.occurrences < 2 || !in_bounds(bounds, length))
                continue;
            greatest = MAX(greatest, factor.coverage);
            if (factor.kind && factor.coverage > best.coverage)
                best = factor;
        }
        if (greatest > 0)
            ADD_ROW(&by_length, best.first, length, best.occurrences, greatest);
        if (greatest > record)
            ADD_ROW(&frontier, best.first, length, best.occurrences, record = greatest);
    }
    CHECK_OK(cst_best_by_length(word->text, &bounds, add_factor_row, &got));
    CHECK_ROWS(&got, &by_length);
    CHECK_OK(cst_frontier(word->text, &bounds, add_factor_row, &got));
    CHECK_ROWS(&got, &frontier);
}

static void check_every_alpha(const struct word *word, const fact_list *factors, cst_options bounds)
{
    rows all = {0}, got = {0}, wanted = {0};
    CHECK_OK(cst_all_partial_covers(word->text, &bounds, add_factor_row, &all));
    size_t at = 0;
    for (uint32_t alpha = 1; alpha <= word->n + 1; alpha++) {
        add_shortest(&wanted, factors, alpha, false, bounds);
        at += at < all.count && all.items[at + 3] < alpha ? 4 : 0;
        CHECK_EQUAL(at<all.count, wanted.count> 0);
        bool listed = wanted.count == 0;
        for (size_t i = 0; i < wanted.count; i += 4)
            listed |= memcmp(&wanted.items[i], &all.items[at], 4 * sizeof(uint32_t)) == 0;
        CHECK(listed);
        CHECK_OK(cst_partial_covers(word->text, alpha, &bounds, add_factor_row, &got));
        CHECK_ROWS(&got, &wanted);
    }
    free(all.items);
}

static void check_greatest(const struct word *word, const fact_list *factors, cst_options bounds)
{
    rows got = {0}, maximal = {0}, covers = {0};
    uint32_t greatest = 0;
    for (size_t i = 0; i < factors->count; i++) {
        struct facts factor = factors->items[i];
        if (!in_bounds(bounds, factor.length))
            continue;
        if (factor.coverage == word->n)
            ADD_ROW(&covers, factor.first, factor.length, factor.occurrences, factor.coverage);
        if (factor.occurrences < 2 || factor.coverage < greatest)
            continue;
        if (factor.coverage > greatest)
            maximal.count = 0;
        ADD_ROW(&maximal, factor.first, factor.length, factor.occurrences,
                greatest = factor.coverage);
    }
    CHECK_OK(cst_maximal_covers(word->text, &bounds, add_factor_row, &got));
    CHECK_ROWS(&got, &maximal);
    CHECK_EQUAL(cst_covers(word->text, &bounds, add_factor_row, &got),
                word->masked ? CST_BAD_ARGUMENT : CST_OK);
    covers.count = word->masked ? 0 : covers.count;
    CHECK_ROWS(&got, &covers);
}

static void check_covers(const struct word *word)
{
    static const cst_options bounds[] = {
        {0}, {.min_length = 3}, {.min_length = 2, .max_length = 4}};
    fact_list factors = all_factors(word);
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        check_by_length(word, &factors, bounds[i]);
        check_every_alpha(word, &factors, bounds[i]);
        check_greatest(word, &factors, bounds[i]);
    }
    free(factors.items);
}

TEST(partial_covers_of_short_words)
{
    for_short_words(check_covers, true);
}
