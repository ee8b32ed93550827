/* The partial covers in every mode, on one strand or both, and the covers. */
#include <string.h>

#include "cases/answer.h"

enum {
    MOST_DEFINED = 330,
    MOST_RANKED = 800,
    MOST_RANKED_ROWS = 40,
    CELLS = 4 /* in the row of a cst_factor; the coverage is the last */
};

struct question {
    cst_options options;
    cst_molecule both_strands;
    uint32_t max_rows;
};

static struct question draw_question(struct asking *asking)
{
    struct question question = {.options = draw_options(asking)};
    question.both_strands = draw_strands(asking);
    question.max_rows = draw_max_rows(asking);
    return question;
}

/* Asks through the narrowest function that takes the question. */
static cst_status ask_mode(const cst_text *text, struct question q, cst_cover_mode mode,
                           uint32_t amount, rows *got)
{
    if (q.max_rows != CST_ALL_ROWS)
        return cst_first_covers(text, q.both_strands, mode, amount, q.max_rows, &q.options,
                                add_factor_row, got);
    if (q.both_strands != CST_NO_NUCLEOTIDES)
        return cst_on_both_strands(text, q.both_strands, mode, amount, &q.options, add_factor_row,
                                   got);
    switch (mode) {
    case CST_BEST_BY_LENGTH:
        return cst_best_by_length(text, &q.options, add_factor_row, got);
    case CST_FRONTIER:
        return cst_frontier(text, &q.options, add_factor_row, got);
    case CST_MAXIMAL_COVERS:
        return cst_maximal_covers(text, &q.options, add_factor_row, got);
    case CST_PARTIAL_COVERS:
        return cst_partial_covers(text, amount, &q.options, add_factor_row, got);
    default:
        return cst_top_repeats(text, amount, &q.options, add_factor_row, got);
    }
}

/* For rows that hold a repeat of the greatest coverage. */
static void note_greatest_coverage(struct asking *asking, const rows *got)
{
    for (size_t cell = CELLS - 1; cell < got->count; cell += CELLS)
        asking->greatest_coverage = MAX(asking->greatest_coverage, got->items[cell]);
}

/* On both strands, a factor is named only if its reverse complement does not start further left. */
static bool is_named(const struct oracle *oracle, struct question question, struct facts factor)
{
    uint32_t opposite = oracle->n - factor.first - factor.length;
    for (uint32_t i = 0; question.both_strands != CST_NO_NUCLEOTIDES && i < factor.first; i++)
        if (common_prefix(oracle, opposite, i) >= factor.length)
            return false;
    return true;
}

/* Returns the factors that a row may name. */
static struct fact_list candidates(const struct asking *asking, struct question question)
{
    struct oracle oracle = open_oracle(asking->subject->word, question.both_strands);
    struct fact_list factors = all_factors(&oracle, question.options);
    size_t kept = 0;
    for (size_t i = 0; i < factors.count; i++)
        if (factors.items[i].first < asking->subject->word.n &&
            is_named(&oracle, question, factors.items[i]))
            factors.items[kept++] = factors.items[i];
    factors.count = kept;
    oracle_free(&oracle);
    return factors;
}

static bool is_row(const rows *list, size_t cell, struct facts factor)
{
    uint32_t cells[CELLS] = {factor.first, factor.length, factor.occurrences, factor.coverage};
    return cell + CELLS <= list->count && memcmp(list->items + cell, cells, sizeof cells) == 0;
}

/* ---- The best of each length, and the frontier ---- */

static cst_status ask_by_length(struct asking *asking, rows *got)
{
    struct question question = draw_question(asking);
    cst_cover_mode mode = one_in(asking->draws, 2) ? CST_FRONTIER : CST_BEST_BY_LENGTH;
    cst_status status = ask_mode(asking->text, question, mode, 0, got);
    if (question.max_rows == CST_ALL_ROWS)
        note_greatest_coverage(asking, got);
    return status;
}

/*
 * Returns the best of some factors of one length, with a coverage of 0 if none is a repeat. On one
 * strand it is the leftmost explicit node of that coverage. On both it may be any.
 */
static struct facts best_of_length(struct fact_list factors, bool may_be_any, const rows *got,
                                   size_t cell)
{
    uint32_t greatest = 0;
    for (size_t i = 0; i < factors.count; i++)
        if (factors.items[i].occurrences > 1)
            greatest = MAX(greatest, factors.items[i].coverage);
    for (size_t i = 0; i < factors.count; i++) {
        struct facts factor = factors.items[i];
        if (factor.occurrences > 1 && factor.coverage == greatest &&
            (may_be_any ? is_row(got, cell, factor) : factor.kind != 0))
            return factor;
    }
    return (struct facts){.coverage = greatest};
}

static void define_by_length(struct asking *asking, const rows *got, rows *wanted)
{
    struct question question = draw_question(asking);
    bool is_frontier = one_in(asking->draws, 2);
    struct fact_list factors = candidates(asking, question);
    uint32_t to_beat = 0;
    for (size_t from = 0, to = 0; from < factors.count; from = to) {
        while (to < factors.count && factors.items[to].length == factors.items[from].length)
            to++;
        struct facts best = best_of_length((struct fact_list){factors.items + from, to - from},
                                           asking->has_both_strands, got, wanted->count);
        if (best.coverage > to_beat && wanted->count / CELLS < question.max_rows)
            add_facts(wanted, best);
        if (is_frontier)
            to_beat = MAX(to_beat, best.coverage);
    }
    free(factors.items);
}

/* ---- The repeats of the greatest coverage ---- */

static cst_status ask_maximal(struct asking *asking, rows *got)
{
    cst_status status = ask_mode(asking->text, draw_question(asking), CST_MAXIMAL_COVERS, 0, got);
    note_greatest_coverage(asking, got);
    return status;
}

static void define_maximal(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    struct question question = draw_question(asking);
    struct fact_list factors = candidates(asking, question);
    uint32_t greatest = 0;
    for (size_t i = 0; i < factors.count; i++) {
        struct facts factor = factors.items[i];
        if (factor.occurrences < 2 || factor.coverage < greatest)
            continue;
        if (factor.coverage > greatest)
            wanted->count = 0;
        greatest = factor.coverage;
        if (wanted->count / CELLS < question.max_rows)
            add_facts(wanted, factor);
    }
    free(factors.items);
}

/* ---- The shortest factors that reach a coverage ---- */

static cst_status ask_partial(struct asking *asking, rows *got)
{
    struct question question = draw_question(asking);
    cst_span alphas = draw_alphas(asking);
    cst_status status = CST_OK;
    for (uint32_t alpha = alphas.start; status == CST_OK && alpha < alphas.end; alpha++)
        status = ask_mode(asking->text, question, CST_PARTIAL_COVERS, alpha, got);
    return status;
}

static void define_partial(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    struct question question = draw_question(asking);
    cst_span alphas = draw_alphas(asking);
    struct fact_list factors = candidates(asking, question);
    for (uint32_t alpha = alphas.start; alpha < alphas.end; alpha++)
        add_shortest(wanted, factors, alpha, question.max_rows);
    free(factors.items);
}

static cst_status ask_all_partial(struct asking *asking, rows *got)
{
    cst_options options = draw_options(asking);
    return cst_all_partial_covers(asking->text, &options, add_factor_row, got);
}

/* Each row may be any of the shortest factors that cover more than the row before. */
static void define_all_partial(struct asking *asking, const rows *got, rows *wanted)
{
    struct fact_list factors =
        candidates(asking, (struct question){.options = draw_options(asking)});
    uint32_t covered = 0;
    for (size_t first = 0; first < factors.count;) {
        struct facts row = factors.items[first];
        if (row.coverage <= covered) {
            first++;
            continue;
        }
        for (size_t i = first; i < factors.count && factors.items[i].length == row.length; i++)
            if (factors.items[i].coverage > covered && is_row(got, wanted->count, factors.items[i]))
                row = factors.items[i];
        add_facts(wanted, row);
        covered = row.coverage;
    }
    free(factors.items);
}

/* ---- The ranking ---- */

static cst_status ask_top(struct asking *asking, rows *got)
{
    struct question question = draw_question(asking);
    uint32_t count = draw_scaled(asking->draws, 1, MOST_RANKED_ROWS);
    cst_status status = ask_mode(asking->text, question, CST_TOP_REPEATS, count, got);
    note_greatest_coverage(asking, got);
    return status;
}

static struct facts best_repeat(const struct oracle *oracle, struct question question)
{
    struct facts best = {0};
    for (uint32_t start = 0; start < oracle->n; start++) {
        uint32_t longest = longest_repeat(oracle, start);
        for (uint32_t length = seen_before(oracle, start) + 1; length <= longest; length++) {
            if (!in_bounds(question.options, length))
                continue;
            struct facts factor = facts_of(oracle, start, length);
            bool is_better = factor.coverage > best.coverage ||
                             (factor.coverage == best.coverage && length < best.length);
            if (is_better && is_named(oracle, question, factor))
                best = factor;
        }
    }
    return best;
}

static void mask_occurrences(struct oracle *oracle, bool on_both_strands, struct facts factor)
{
    for (uint32_t start = 0; start < oracle->n; start++) {
        if (common_prefix(oracle, factor.first, start) < factor.length)
            continue;
        for (uint32_t i = start; i < start + factor.length; i++) {
            oracle->symbols[i] = BARRIER;
            if (on_both_strands)
                oracle->symbols[oracle->n - 1 - i] = BARRIER;
        }
    }
    update_oracle(oracle);
}

static void define_top(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    struct question question = draw_question(asking);
    uint32_t count = draw_scaled(asking->draws, 1, MOST_RANKED_ROWS);
    struct oracle oracle = open_oracle(asking->subject->word, question.both_strands);
    for (count = MIN(count, question.max_rows); count > 0; count--) {
        struct facts best = best_repeat(&oracle, question);
        if (best.coverage == 0)
            break;
        add_facts(wanted, best);
        mask_occurrences(&oracle, asking->has_both_strands, best);
    }
    oracle_free(&oracle);
}

/* ---- The covers ---- */

static cst_status ask_covers(struct asking *asking, rows *got)
{
    cst_options options = draw_options(asking);
    return cst_covers(asking->text, &options, add_factor_row, got);
}

static void define_covers(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    cst_options options = draw_options(asking);
    struct oracle oracle = open_oracle(asking->subject->word, CST_NO_NUCLEOTIDES);
    for (uint32_t length = 1; length <= oracle.n; length++) {
        struct facts prefix = facts_of(&oracle, 0, length);
        if (prefix.coverage == oracle.n && in_bounds(options, length))
            add_facts(wanted, prefix);
    }
    oracle_free(&oracle);
}

const struct answer best_by_length_answer = {ask_by_length, define_by_length,
                                             .most_defined = MOST_DEFINED};
const struct answer maximal_covers_answer = {ask_maximal, define_maximal,
                                             .most_defined = MOST_DEFINED};
const struct answer partial_covers_answer = {ask_partial, define_partial,
                                             .most_defined = MOST_DEFINED};
const struct answer all_partial_covers_answer = {ask_all_partial, define_all_partial,
                                                 .most_defined = MOST_DEFINED};
const struct answer top_repeats_answer = {ask_top, define_top, .most_defined = MOST_RANKED};
const struct answer covers_answer = {ask_covers, define_covers, MOST_RANKED,
                                     NEEDS_ARRAY | NEEDS_NO_MASK};
