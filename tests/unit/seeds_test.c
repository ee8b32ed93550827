#include "seeds/border_peaks.h"
#include "unit/words.h"

typedef VECTOR(cst_package) package_list;

static int compare_packages(const void *left, const void *right)
{
    const cst_package *a = left;
    const cst_package *b = right;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    if (a->max_length != b->max_length)
        return a->max_length < b->max_length ? -1 : 1;
    return a->min_length != b->min_length ? (int)(a->min_length - b->min_length)
                                          : a->reverse - b->reverse;
}

/*
 * Seeds come shortest first. One extends the package of the seed that is a symbol shorter, at the
 * end that the package grows from; on an edge, that seed must have as many occurrences.
 */
static void add_seed(const struct word *word, package_list *packages, struct facts seed,
                     bool per_edge)
{
    bool reverse = per_edge && period_of(word, 0, seed.first + seed.length) >
                                   period_of(word, seed.last, word->n);
    uint32_t start = reverse ? seed.last : seed.first;
    for (size_t i = 0; i < packages->count; i++) {
        cst_package *package = &packages->items[i];
        if (package->reverse == reverse && package->start == start + reverse &&
            package->max_length + 1 == seed.length &&
            (!per_edge ||
             facts_of(word, package->start, package->max_length).occurrences == seed.occurrences)) {
            package->start = start;
            package->max_length++;
            return;
        }
    }
    CHECK(PUSH(packages, (cst_package){start, seed.length, seed.length, reverse}));
}

static void check_packages(const struct word *word, const fact_list *factors, bool per_edge)
{
    package_list packages = {0};
    rows got = {0};
    rows wanted = {0};
    uint64_t count = 0;
    uint64_t got_count;
    uint32_t shortest = word->n;
    uint32_t got_shortest;
    for (size_t i = 0; i < factors->count; i++)
        if (factors->items[i].seed_coverage == word->n) {
            add_seed(word, &packages, factors->items[i], per_edge);
            shortest = MIN(shortest, factors->items[i].length);
            count++;
        }
    if (packages.count > 0)
        qsort(packages.items, packages.count, sizeof *packages.items, compare_packages);
    for (size_t i = 0; i < packages.count; i++)
        add_package_row(&wanted, &packages.items[i]);
    free(packages.items);
    CHECK_OK((per_edge ? cst_seeds_per_edge : cst_seeds)(word->text, NULL, add_package_row, &got));
    CHECK_ROWS(&got, &wanted);
    CHECK_OK(cst_count_seeds(word->text, NULL, &got_count, &got_shortest));
    CHECK_EQUAL(got_count, count);
    CHECK_EQUAL(got_shortest, shortest);
}

static void check_seeds(const struct word *word)
{
    fact_list factors = all_factors(word);
    check_packages(word, &factors, false);
    check_packages(word, &factors, true);
    for (uint32_t alpha = 1; alpha <= word->n + 1; alpha++) {
        rows got = {0};
        rows wanted = {0};
        add_shortest(&wanted, &factors, alpha, true, (cst_options){0});
        CHECK_OK(cst_partial_seeds(word->text, alpha, NULL, add_factor_row, &got));
        CHECK_ROWS(&got, &wanted);
    }
    free(factors.items);
}

TEST(seeds_and_partial_seeds_for_every_alpha)
{
    for_short_words(check_seeds, false);
}

static void check_peaks(const struct word *word)
{
    struct borders borders;
    struct border_peaks peaks;
    uint32_t n = word->n;
    uint64_t random = n;
    CHECK_OK(
        borders_find(&borders, &(struct string){(const uint8_t *)word->letters, n, 256, 0}, 1));
    CHECK(border_peaks_build(&peaks, &borders, n));
    for (uint32_t x = 1; !word->masked && x <= n; x++) {
        CHECK_EQUAL(borders.of_prefix[x], x - period_of(word, 0, x));
        CHECK_EQUAL(borders.of_suffix[x], x - period_of(word, n - x, n));
    }
    for (unsigned trial = 0; trial < 300; trial++) {
        uint32_t low = 1 + random_below(&random, n);
        uint32_t high = low + random_below(&random, n - low + 1);
        int64_t slope = random_below(&random, trial % 2 ? 3 : 40);
        int64_t most = 0;
        for (uint32_t x = low; x <= high; x++)
            most = MAX(most, slope * x + borders.of_prefix[x]);
        uint32_t x = border_peaks_find(&peaks, (uint32_t)slope, low, high, most);
        CHECK(x >= low && x <= high && slope * x + borders.of_prefix[x] == most);
        CHECK_EQUAL(border_peaks_find(&peaks, (uint32_t)slope, low, high, most + 1), 0);
    }
    border_peaks_free(&peaks);
    borders_free(&borders);
}

TEST(borders_and_their_peaks)
{
    for_long_words(check_peaks);
}

TEST(seeds_refuse_a_mask)
{
    cst_text *text = read_text("abab", 4, (cst_read_options){.mask = "c"});
    uint64_t count;
    uint32_t shortest;
    CHECK_EQUAL(cst_seeds(text, NULL, add_package_row, NULL), CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_seeds_per_edge(text, NULL, add_package_row, NULL), CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_partial_seeds(text, 9, NULL, add_factor_row, NULL), CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_count_seeds(text, NULL, &count, &shortest), CST_BAD_ARGUMENT);
    cst_text_free(text);
}
