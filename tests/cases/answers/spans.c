/* What all repeats cover together. */
#include <string.h>

#include "cases/answer.h"

static cst_repeat_rule draw_rule(struct asking *asking)
{
    struct draws *draws = asking->draws;
    uint32_t n = asking->subject->word.n;
    cst_repeat_rule rule = {0};
    rule.length =
        one_in(draws, 2) ? draw_factor_length(asking) : 1 + draw(draws, 1 + MIN(n / 3, 64));
    if (one_in(draws, 2))
        rule.min_count = draw_scaled(draws, 2, 2 + MIN(n / 8, 300));
    rule.both_strands = draw_strands(asking);
    rule.keep_first = one_in(draws, 3);
    rule.invert = one_in(draws, 4);
    return rule;
}

static cst_status ask(struct asking *asking, rows *got)
{
    cst_repeat_rule rule = draw_rule(asking);
    cst_options options = draw_options(asking);
    return cst_repeated_spans(asking->text, rule, &options, add_span_row, got);
}

/* Whether the factor at `start` makes its positions repeated, in a word of n symbols. */
static bool is_repeated(const struct oracle *oracle, uint32_t n, cst_repeat_rule rule,
                        uint32_t start)
{
    uint32_t count = 0;
    uint32_t first = start;
    for (uint32_t i = 0; i < oracle->n; i++)
        if (common_prefix(oracle, start, i) >= rule.length) {
            count++;
            first = MIN(first, i < n ? i : oracle->n - i - rule.length);
        }
    return count >= MAX(rule.min_count, 2) && !(rule.keep_first && start == first);
}

static void define(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    struct word word = asking->subject->word;
    cst_repeat_rule rule = draw_rule(asking);
    struct oracle oracle = open_oracle(word, rule.both_strands);
    bool *inside = allocate(word.n + 1, sizeof *inside);
    for (uint32_t start = 0; start < word.n; start++)
        if (is_repeated(&oracle, word.n, rule, start))
            memset(inside + start, true, rule.length);
    for (uint32_t i = 0; rule.invert && i < word.n; i++)
        inside[i] = !inside[i] && word.symbols[i] != BARRIER;
    for (uint32_t i = 0; i <= word.n; i++)
        if (inside[i] != (i > 0 && inside[i - 1]))
            ADD_ROW(wanted, i);
    free(inside);
    oracle_free(&oracle);
}

const struct answer repeated_spans_answer = {ask, define, .most_defined = 2000};
