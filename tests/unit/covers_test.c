#include <string.h>

#include "unit/near_copies.h"

/* The leftmost repeat of the greatest coverage among the explicit nodes of each length. */
static void check_by_length(const struct word *word, const fact_list *factors, cst_options bounds)
{
    rows got = {0};
    rows by_length = {0};
    rows frontier = {0};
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
    rows all = {0};
    rows got = {0};
    rows wanted = {0};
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
    rows got = {0};
    rows maximal = {0};
    rows covers = {0};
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

static void check_bounded_covers(const struct word *word, cst_options bounds)
{
    fact_list factors = all_factors(word);
    check_by_length(word, &factors, bounds);
    check_greatest(word, &factors, bounds);
    for (uint32_t alpha = 5; alpha < word->n; alpha *= 3) {
        rows got = {0};
        rows wanted = {0};
        add_shortest(&wanted, &factors, alpha, false, bounds);
        CHECK_OK(cst_partial_covers(word->text, alpha, &bounds, add_factor_row, &got));
        CHECK_ROWS(&got, &wanted);
    }
    free(factors.items);
}

TEST(partial_covers_of_near_copies)
{
    for_near_copies(check_bounded_covers, 300, 160);
}

static void check_first_rows(const cst_text *text, cst_molecule molecule, cst_cover_mode mode,
                             uint32_t amount, cst_options bounds)
{
    for (uint32_t max_rows = 1; max_rows < 100; max_rows *= 7) {
        rows got = {0};
        rows wanted = {0};
        CHECK_OK(cst_first_covers(text, molecule, mode, amount, CST_ALL_ROWS, &bounds,
                                  add_factor_row, &wanted));
        CHECK(wanted.count > 0);
        wanted.count = MIN(wanted.count, 4 * (size_t)max_rows);
        CHECK_OK(cst_first_covers(text, molecule, mode, amount, max_rows, &bounds, add_factor_row,
                                  &got));
        CHECK_ROWS(&got, &wanted);
    }
}

/* Other tests hold all rows against their definitions. In two copies, hundreds of them tie. */
TEST(the_first_rows_on_threads_are_those_of_all)
{
    char letters[900];
    uint64_t random = 1;
    for (unsigned trial = 0; trial < 12; trial++) {
        for (size_t i = 0; i < sizeof letters; i++)
            letters[i] = (char)(i < 400 ? "ACGT"[random_below(&random, 4)] : letters[i - 400]);
        set_case("trial %u", trial);
        cst_text *text = read_text(letters, sizeof letters, (cst_read_options){0});
        struct tuning tuning = tiny_tuning(&random);
        text->tuning = &tuning;
        cst_options bounds = {.min_length = 10, .max_length = 300, .threads = 1 + trial % 3};
        cst_molecule molecule = trial % 2 ? CST_DNA : CST_NO_NUCLEOTIDES;
        for (cst_cover_mode mode = CST_BEST_BY_LENGTH; mode <= CST_TOP_REPEATS; mode++)
            check_first_rows(text, molecule, mode, 60, bounds);

        rows got = {0};
        rows wanted = {0};
        CHECK_OK(cst_partial_seeds(text, 60, &bounds, add_factor_row, &wanted));
        wanted.count = MIN(wanted.count, 4 * (size_t)(1 + trial));
        CHECK_OK(cst_first_partial_seeds(text, 60, 1 + trial, &bounds, add_factor_row, &got));
        CHECK_ROWS(&got, &wanted);
        CHECK_EQUAL(cst_first_partial_seeds(text, 60, 0, NULL, add_factor_row, &got),
                    CST_BAD_ARGUMENT);
        CHECK_EQUAL(
            cst_first_covers(text, molecule, CST_FRONTIER, 0, 0, NULL, add_factor_row, &got),
            CST_BAD_ARGUMENT);
        cst_text_free(text);
    }
}
