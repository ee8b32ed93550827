#include "unit/oracle.h"

void oracle_prepare(struct word *word)
{
    size_t side = (size_t)word->n + 1;
    word->common = calloc(side * side, sizeof *word->common);
    CHECK(word->common);
    for (size_t i = word->n; i-- > 0;)
        for (size_t j = 0; j < word->n; j++)
            if (word->letters[i] == word->letters[j] && word->letters[i] != word->masked)
                word->common[i * side + j] = (uint16_t)(word->common[(i + 1) * side + j + 1] + 1);
}

static void find_overhangs(const struct word *word, uint32_t start, struct facts *facts)
{
    for (uint32_t k = 1; k < facts->length; k++) {
        if (common_prefix(word, 0, start + facts->length - k) >= k)
            facts->left_overhang = k;
        if (common_prefix(word, start, word->n - k) >= k)
            facts->right_overhang = k;
    }
}

struct facts facts_of(const struct word *word, uint32_t start, uint32_t length)
{
    struct facts facts = {.length = length};
    find_overhangs(word, start, &facts);
    uint32_t covered_to = 0;
    for (uint32_t i = 0; i < word->n; i++) {
        if (common_prefix(word, start, i) >= length) {
            if (facts.occurrences++ == 0)
                facts.first = i;
            else if (common_prefix(word, facts.last, i) == length)
                facts.kind |= CST_BRANCH;
            if (common_prefix(word, i, i + length) >= length)
                facts.kind |= CST_SQUARE;
            facts.overlaps += i < covered_to;
            facts.last = i;
            covered_to = i + length;
        }
        facts.coverage += i < covered_to;
        facts.seed_coverage +=
            i < covered_to || i < facts.left_overhang || i >= word->n - facts.right_overhang;
    }
    if (facts.occurrences == 1 && common_prefix(word, start, start) == length)
        facts.kind = CST_LEAF;
    return facts;
}

bool is_leftmost(const struct word *word, uint32_t start, uint32_t length)
{
    for (uint32_t i = 0; i < start; i++)
        if (common_prefix(word, start, i) >= length)
            return false;
    return common_prefix(word, start, start) >= length;
}

fact_list all_factors(const struct word *word)
{
    fact_list factors = {0};
    for (uint32_t length = 1; length <= word->n; length++)
        for (uint32_t start = 0; start + length <= word->n; start++)
            if (is_leftmost(word, start, length))
                CHECK(PUSH(&factors, facts_of(word, start, length)));
    return factors;
}

uint32_t period_of(const struct word *word, uint32_t start, uint32_t end)
{
    uint32_t period = 1;
    while (start + period + common_prefix(word, start, start + period) < end)
        period++;
    return period;
}

void add_shortest(rows *list, const fact_list *factors, uint32_t alpha, bool with_overhangs,
                  cst_options bounds)
{
    for (size_t i = 0, length = SIZE_MAX; i < factors->count; i++) {
        struct facts factor = factors->items[i];
        uint32_t coverage = with_overhangs ? factor.seed_coverage : factor.coverage;
        if (coverage >= alpha && factor.length <= length && in_bounds(bounds, factor.length)) {
            length = factor.length;
            ADD_ROW(list, factor.first, factor.length, factor.occurrences, coverage);
        }
    }
}
