/* The seeds, in either kind of package and as a count, and the partial seeds. */
#include "cases/answer.h"

enum {
    MOST_DEFINED = 160
};

/* Returns the positions that a factor covers with its occurrences and its two overhangs. */
static uint32_t seed_coverage(const struct oracle *oracle, struct facts factor)
{
    uint32_t left = 0;
    uint32_t right = 0;
    for (uint32_t k = 1; k < factor.length; k++) {
        if (common_prefix(oracle, 0, factor.first + factor.length - k) >= k)
            left = k;
        if (common_prefix(oracle, factor.first, oracle->n - k) >= k)
            right = k;
    }
    /* An overhang is shorter than the factor, so it adds only outside all of its occurrences. */
    return factor.coverage + MIN(left, factor.first) +
           MIN(right, oracle->n - factor.last - factor.length);
}

static struct fact_list factors_with_overhangs(const struct oracle *oracle)
{
    struct fact_list factors = all_factors(oracle, (cst_options){0});
    for (size_t i = 0; i < factors.count; i++)
        factors.items[i].coverage = seed_coverage(oracle, factors.items[i]);
    return factors;
}

/* ---- Seeds ---- */

enum form {
    FEWEST_PACKAGES,
    PACKAGES_PER_EDGE,
    COUNT,
    FORMS
};

static cst_status ask_seeds(struct asking *asking, rows *got)
{
    enum form form = draw(asking->draws, FORMS);
    cst_options options = draw_options(asking);
    if (form != COUNT)
        return (form == PACKAGES_PER_EDGE ? cst_seeds_per_edge : cst_seeds)(asking->text, &options,
                                                                            add_package_row, got);
    uint64_t count;
    uint32_t shortest;
    cst_status status = cst_count_seeds(asking->text, &options, &count, &shortest);
    return status == CST_OK ? ADD_ROW(got, (uint32_t)(count >> 32), (uint32_t)count, shortest)
                            : status;
}

struct package_list {
    cst_package *items;
    size_t count;
};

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
static void add_seed(const struct oracle *oracle, struct package_list *packages, struct facts seed,
                     bool per_edge)
{
    bool reverse = per_edge && period_of(oracle, 0, seed.first + seed.length) >
                                   period_of(oracle, seed.last, oracle->n);
    uint32_t start = reverse ? seed.last : seed.first;
    for (size_t i = 0; i < packages->count; i++) {
        cst_package *package = &packages->items[i];
        if (package->reverse == reverse && package->start == start + reverse &&
            package->max_length + 1 == seed.length &&
            (!per_edge || facts_of(oracle, package->start, package->max_length).occurrences ==
                              seed.occurrences)) {
            package->start = start;
            package->max_length++;
            return;
        }
    }
    packages->items[packages->count++] = (cst_package){start, seed.length, seed.length, reverse};
}

static void define_seeds(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    enum form form = draw(asking->draws, FORMS);
    struct oracle oracle = open_oracle(asking->subject->word, CST_NO_NUCLEOTIDES);
    struct fact_list factors = factors_with_overhangs(&oracle);
    struct package_list packages = {allocate(factors.count, sizeof *packages.items), 0};
    uint32_t count = 0;
    uint32_t shortest = oracle.n;
    for (size_t i = 0; i < factors.count; i++)
        if (factors.items[i].coverage == oracle.n) {
            add_seed(&oracle, &packages, factors.items[i], form == PACKAGES_PER_EDGE);
            shortest = MIN(shortest, factors.items[i].length);
            count++;
        }
    qsort(packages.items, packages.count, sizeof *packages.items, compare_packages);
    if (form == COUNT)
        ADD_ROW(wanted, 0, count, shortest);
    for (size_t i = 0; form != COUNT && i < packages.count; i++)
        add_package_row(wanted, &packages.items[i]);
    free(packages.items);
    free(factors.items);
    oracle_free(&oracle);
}

/* ---- Partial seeds ---- */

static cst_status ask_partial(struct asking *asking, rows *got)
{
    cst_span alphas = draw_alphas(asking);
    uint32_t max_rows = draw_max_rows(asking);
    cst_options options = draw_options(asking);
    cst_status status = CST_OK;
    for (uint32_t alpha = alphas.start; status == CST_OK && alpha < alphas.end; alpha++)
        status = max_rows == CST_ALL_ROWS
                     ? cst_partial_seeds(asking->text, alpha, &options, add_factor_row, got)
                     : cst_first_partial_seeds(asking->text, alpha, max_rows, &options,
                                               add_factor_row, got);
    return status;
}

static void define_partial(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    cst_span alphas = draw_alphas(asking);
    uint32_t max_rows = draw_max_rows(asking);
    struct oracle oracle = open_oracle(asking->subject->word, CST_NO_NUCLEOTIDES);
    struct fact_list factors = factors_with_overhangs(&oracle);
    for (uint32_t alpha = alphas.start; alpha < alphas.end; alpha++)
        add_shortest(wanted, factors, alpha, max_rows);
    free(factors.items);
    oracle_free(&oracle);
}

const struct answer seeds_answer = {ask_seeds, define_seeds, MOST_DEFINED,
                                    NEEDS_ARRAY | NEEDS_NO_MASK};
const struct answer partial_seeds_answer = {ask_partial, define_partial, MOST_DEFINED,
                                            NEEDS_ARRAY | NEEDS_NO_MASK};
