/* Tandem arrays, against the definition in cst-arrays(1), step by step. */
#include <string.h>

#include "cases/answer.h"

enum {
    MOST_DEFINED = 6000,
    K_OF_BASES = 12
};

struct links {
    const uint32_t *symbols;
    uint32_t n, k;
    uint32_t gaps[MOST_DEFINED]; /* of the link that starts at each position, or 0 */
};

struct span {
    uint32_t start, end, first_copy;
};

typedef struct {
    struct span *items;
    size_t count;
} span_list;

/* A position starts a chain in at most two bands. */
static span_list new_span_list(const struct links *s)
{
    return (span_list){allocate(2 * (size_t)s->n, sizeof(struct span)), 0};
}

static bool are_equal_k_mers(const struct links *s, uint32_t a, uint32_t b)
{
    uint32_t k = 0;
    while (k < s->k && s->symbols[a + k] == s->symbols[b + k] && s->symbols[a + k] != BARRIER)
        k++;
    return k == s->k;
}

static void find_gaps(struct links *s, uint32_t max_period)
{
    for (uint32_t i = 0; i + s->k <= s->n; i++)
        for (uint32_t gap = 1; gap <= MIN(i, max_period) && !s->gaps[i]; gap++)
            if (are_equal_k_mers(s, i, i - gap))
                s->gaps[i] = gap;
}

/* Follows the band of the gaps [least, end). */
static void add_chains(const struct links *s, uint32_t least, uint32_t end, span_list *chains)
{
    for (uint32_t first = 0, i; first < s->n; first = i) {
        i = first + 1;
        if (s->gaps[first] < least || s->gaps[first] >= end)
            continue;
        int64_t credit = 1;
        int64_t highest = 0;
        uint32_t covered_to = first;
        struct span chain = {first - s->gaps[first], 0, s->gaps[first]};
        for (i = first; i < s->n && credit > 0; i++) {
            credit--;
            if (s->gaps[i] < least || s->gaps[i] >= end)
                continue;
            credit = MIN(credit + 12 * (int64_t)(i + s->k - MAX(i, covered_to)),
                         200 + chain.first_copy / 2);
            covered_to = i + s->k;
            chain.end = credit >= highest ? covered_to : chain.end;
            highest = MAX(highest, credit);
        }
        if (chain.end - chain.start >= 2 * chain.first_copy)
            chains->items[chains->count++] = chain;
    }
}

static int compare_spans(const void *left, const void *right)
{
    const struct span *a = left;
    const struct span *b = right;
    return a->start != b->start ? (int)a->start - (int)b->start
                                : (int)a->first_copy - (int)b->first_copy;
}

static uint32_t next_class(uint32_t gap)
{
    uint32_t width = 1;
    while (gap / width >= 128)
        width *= 2;
    return gap + width;
}

static span_list parts_of(const struct links *s)
{
    span_list chains = new_span_list(s);
    span_list parts = new_span_list(s);
    for (uint32_t gap = 1; gap < s->n; gap = next_class(gap))
        add_chains(s, gap, gap < 64 ? gap + 1 : next_class(next_class(gap)), &chains);
    qsort(chains.items, chains.count, sizeof *chains.items, compare_spans);
    for (size_t c = 0; c < chains.count; c++) {
        struct span *last = parts.count ? &parts.items[parts.count - 1] : NULL;
        if (last && chains.items[c].start + s->k <= last->end)
            last->end = MAX(last->end, chains.items[c].end);
        else
            parts.items[parts.count++] = chains.items[c];
    }
    free(chains.items);
    return parts;
}

static bool joins(const struct links *s, struct span part, struct span array)
{
    uint32_t linked = 0;
    for (uint32_t i = part.start; i < part.start + part.first_copy; i++)
        linked += s->gaps[i] && i - s->gaps[i] >= array.start && i - s->gaps[i] < array.end;
    int64_t distance = (int64_t)part.start - array.end;
    return 4 * distance <= MIN(part.end - part.start, array.end - array.start) &&
           12 * linked >= part.first_copy;
}

static span_list arrays_of(const struct links *s)
{
    span_list parts = parts_of(s);
    span_list arrays = new_span_list(s);
    for (size_t p = 0; p < parts.count; p++) {
        struct span part = parts.items[p];
        size_t a = 0;
        while (a < arrays.count && !joins(s, part, arrays.items[a]))
            a++;
        if (a < arrays.count)
            part.start = arrays.items[a].start;
        else if (a > 0)
            part.start = MAX(part.start, arrays.items[a - 1].end);
        arrays.count = a;
        arrays.items[arrays.count++] = part;
    }
    free(parts.items);
    return arrays;
}

/* The gap of the link at i if it lies within the array, or else 0. */
static uint32_t gap_in(const struct links *s, struct span array, uint32_t i)
{
    return i + s->k <= array.end && i >= array.start + s->gaps[i] ? s->gaps[i] : 0;
}

static bool is_monomer(const struct links *s, struct span array, const uint32_t *counts,
                       uint32_t gap, uint32_t period)
{
    if (100 * counts[gap] < array.end - array.start - counts[0])
        return false;
    for (uint32_t other = gap - gap / 3; other <= gap + gap / 3 && other < MOST_DEFINED; other++)
        if (counts[other] > counts[gap] || (other < gap && counts[other] == counts[gap]))
            return false;
    uint32_t section = (period + 3) / 4;
    uint32_t with_link = 0;
    for (uint32_t from = array.start; from < array.end; from += section) {
        bool has_link = false;
        for (uint32_t i = from; i < MIN(from + section, array.end); i++)
            has_link |= gap_in(s, array, i) > 0 && gap_in(s, array, i) <= 3 * gap;
        with_link += has_link;
    }
    return 2 * with_link > howmany(array.end - array.start, section);
}

static uint32_t unit_of(const struct links *s, struct span array, uint32_t period)
{
    static uint32_t first_of[MOST_DEFINED];
    static uint32_t weight_of[MOST_DEFINED]; /* by the first of some linked k-mers */
    for (uint32_t i = array.start; i < array.end; i++) {
        uint32_t gap = gap_in(s, array, i);
        first_of[i] = gap ? first_of[i - gap] : i;
        weight_of[i] = 0;
        weight_of[first_of[i]] += MIN(gap, period);
    }
    uint32_t best = array.start;
    uint64_t most = 0;
    for (uint32_t start = array.start; start + period <= array.end; start++) {
        uint64_t weight = 0;
        for (uint32_t i = start; i < start + period; i++)
            weight += weight_of[first_of[i]];
        best = weight > most ? start : best;
        most = MAX(most, weight);
    }
    return best;
}

static cst_array describe(const struct links *s, struct span span)
{
    uint32_t counts[MOST_DEFINED] = {0};
    bool matched[MOST_DEFINED] = {0};
    cst_array array = {span.start, span.end, .period = 1, .monomer = 1};
    for (uint32_t i = span.start; i < span.end; i++)
        counts[gap_in(s, span, i)]++;
    for (uint32_t gap = 1; gap < s->n; gap++)
        array.period = counts[gap] > counts[array.period] ? gap : array.period;
    if (counts[array.period] == 0)
        return (cst_array){0};
    while (array.monomer < array.period &&
           !is_monomer(s, span, counts, array.monomer, array.period))
        array.monomer++;
    for (uint32_t i = span.start; i < span.end; i++)
        if (gap_in(s, span, i) > 0 && 2 * s->gaps[i] <= 3 * array.period) {
            memset(matched + i, true, s->k);
            memset(matched + i - s->gaps[i], true, s->k);
        }
    for (uint32_t i = span.start; i < span.end; i++)
        array.matched += matched[i];
    array.unit_start = unit_of(s, span, array.period);
    return array;
}

/* The least k at which two k-mers of the commonest symbol are as unlikely as two of 12 bases. */
static uint32_t default_k(const struct subject *subject, struct word word)
{
    if (is_of_nucleotides(subject))
        return K_OF_BASES;
    uint32_t unmasked = 0;
    uint32_t commonest = 1;
    for (uint32_t i = 0; i < word.n; i++) {
        if (word.symbols[i] == BARRIER)
            continue;
        uint32_t count = 0;
        for (uint32_t j = i; j < word.n; j++)
            count += word.symbols[j] == word.symbols[i];
        commonest = MAX(commonest, count);
        unmasked++;
    }
    uint32_t k = 0;
    for (uint64_t odds = 1; odds < 1U << 2 * K_OF_BASES; odds *= MAX(unmasked / commonest, 2))
        k++;
    return k;
}

static cst_array_rule draw_rule(struct asking *asking)
{
    struct draws *draws = asking->draws;
    uint32_t n = asking->subject->word.n;
    cst_array_rule rule = {0};
    if (n < CST_ARRAY_MIN_LENGTH || !one_in(draws, 4))
        rule.min_length = draw_scaled(draws, 1, n / 4);
    rule.min_period = draw_scaled(draws, 0, 5);
    if (!one_in(draws, 3))
        rule.max_period = draw_scaled(draws, 4, 2 * n);
    if (!one_in(draws, 4))
        rule.word_length = 1 + draw(draws, one_in(draws, 9) ? 70 : 2 + MIN(n / 10, 12));
    return rule;
}

static cst_status ask(struct asking *asking, rows *got)
{
    cst_array_rule rule = draw_rule(asking);
    cst_options options = draw_options(asking);
    return cst_arrays(asking->text, rule, &options, add_array_row, got);
}

static void define(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    cst_array_rule rule = draw_rule(asking);
    struct word word = without_unknown(asking->subject);
    struct links links = {word.symbols, word.n, .k = rule.word_length};
    if (links.k == 0)
        links.k = default_k(asking->subject, word);
    find_gaps(&links, rule.max_period ? rule.max_period : CST_ARRAY_MAX_PERIOD);
    span_list spans = arrays_of(&links);
    for (size_t a = 0; a < spans.count; a++) {
        cst_array array = describe(&links, spans.items[a]);
        if (array.end - array.start >= (rule.min_length ? rule.min_length : CST_ARRAY_MIN_LENGTH) &&
            array.period >= rule.min_period)
            add_array_row(wanted, &array);
    }
    free(spans.items);
    free(word.symbols);
}

const struct answer arrays_answer = {ask, define, .most_defined = MOST_DEFINED};
