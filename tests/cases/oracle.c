#include "cases/oracle.h"

struct oracle open_oracle(struct word word, cst_molecule both_strands)
{
    struct word all = with_strands(word, both_strands);
    size_t side = (size_t)all.n + 1;
    CHECK(all.n <= UINT16_MAX);
    struct oracle oracle = {all.symbols, all.n, allocate(side * side, sizeof *oracle.common)};
    update_oracle(&oracle);
    return oracle;
}

void oracle_free(struct oracle *oracle)
{
    free(oracle->symbols);
    free(oracle->common);
}

void update_oracle(struct oracle *oracle)
{
    const uint32_t *symbols = oracle->symbols;
    size_t n = oracle->n;
    for (size_t i = n; i-- > 0;) {
        uint16_t *row = oracle->common + i * (n + 1);
        const uint16_t *next_row = row + n + 1;
        uint32_t symbol = symbols[i];
        for (size_t j = 0; j < n; j++) {
            uint16_t longer = (uint16_t)(next_row[j + 1] + 1);
            row[j] = symbols[j] == symbol && symbol != BARRIER ? longer : 0;
        }
    }
}

static uint32_t longest_match(const struct oracle *oracle, uint32_t start, cst_span others)
{
    uint32_t longest = 0;
    for (uint32_t i = others.start; i < others.end; i++)
        longest = MAX(longest, common_prefix(oracle, start, i));
    return longest;
}

uint32_t seen_before(const struct oracle *oracle, uint32_t start)
{
    return longest_match(oracle, start, (cst_span){0, start});
}

uint32_t longest_repeat(const struct oracle *oracle, uint32_t start)
{
    uint32_t before = seen_before(oracle, start);
    uint32_t after = longest_match(oracle, start, (cst_span){start + 1, oracle->n});
    return MAX(before, after);
}

uint32_t period_of(const struct oracle *oracle, uint32_t start, uint32_t end)
{
    uint32_t period = 1;
    while (start + period + common_prefix(oracle, start, start + period) < end)
        period++;
    return period;
}

struct facts facts_of(const struct oracle *oracle, uint32_t start, uint32_t length)
{
    struct facts facts = {.length = length};
    for (uint32_t i = 0, covered_to = 0; i < oracle->n; i++) {
        if (common_prefix(oracle, start, i) < length)
            continue;
        if (facts.occurrences++ == 0)
            facts.first = i;
        else if (common_prefix(oracle, facts.last, i) == length)
            facts.kind |= CST_BRANCH;
        if (common_prefix(oracle, i, i + length) >= length)
            facts.kind |= CST_SQUARE;
        facts.overlaps += i < covered_to;
        facts.coverage += i + length - MAX(i, covered_to);
        facts.last = i;
        covered_to = i + length;
    }
    if (facts.occurrences == 1 && common_prefix(oracle, start, start) == length)
        facts.kind = CST_LEAF;
    return facts;
}

void add_facts(rows *list, struct facts facts)
{
    ADD_ROW(list, facts.first, facts.length, facts.occurrences, facts.coverage);
}

struct fact_list all_factors(const struct oracle *oracle, cst_options bounds)
{
    size_t n = oracle->n;
    struct fact_list factors = {allocate(n * (n + 1) / 2, sizeof *factors.items), 0};
    uint32_t *seen = allocate(n, sizeof *seen);
    uint32_t *repeated = allocate(n, sizeof *repeated);
    for (uint32_t start = 0; start < n; start++) {
        seen[start] = seen_before(oracle, start);
        repeated[start] = longest_repeat(oracle, start);
    }
    for (uint32_t length = 1; length <= n; length++)
        for (uint32_t start = 0; in_bounds(bounds, length) && start + length <= n; start++) {
            uint32_t room = common_prefix(oracle, start, start);
            struct facts unique = {
                start, start, length, 1, 0, length, length == room ? CST_LEAF : 0};
            if (length > seen[start] && length <= room)
                factors.items[factors.count++] =
                    length > repeated[start] ? unique : facts_of(oracle, start, length);
        }
    free(seen);
    free(repeated);
    return factors;
}

void add_shortest(rows *list, struct fact_list factors, uint32_t alpha, uint32_t max_rows)
{
    uint32_t length = UINT32_MAX;
    for (size_t i = 0; i < factors.count && max_rows > 0; i++)
        if (factors.items[i].coverage >= alpha && factors.items[i].length <= length) {
            length = factors.items[i].length;
            add_facts(list, factors.items[i]);
            max_rows--;
        }
}

void add_squares(rows *list, const struct oracle *oracle)
{
    for (uint32_t start = 0; start < oracle->n; start++)
        for (uint32_t half = seen_before(oracle, start) / 2 + 1; start + 2 * half <= oracle->n;
             half++)
            if (common_prefix(oracle, start, start + half) >= half)
                ADD_ROW(list, start, start + 2 * half, half);
}

/* Of two runs with one start, the one of the shorter period ends first. */
void add_runs(rows *list, const struct oracle *oracle)
{
    for (uint32_t start = 0; start < oracle->n; start++)
        for (uint32_t period = 1; start + 2 * period <= oracle->n; period++) {
            uint32_t end = start + period + common_prefix(oracle, start, start + period);
            if (end - start >= 2 * period &&
                (start == 0 || common_prefix(oracle, start - 1, start - 1 + period) == 0) &&
                period_of(oracle, start, end) == period)
                ADD_ROW(list, start, end, period);
        }
}
