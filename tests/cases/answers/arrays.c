/* Tandem arrays, against the definition in cst-arrays(1), and what holds for their families. */
#include <string.h>

#include "cases/answers/array_oracle.h"

enum {
    K_OF_BASES = 12
};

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

static cst_array describe(const struct links *s, struct span span, struct defined_label label)
{
    bool matched[MOST_DEFINED] = {0};
    cst_array array = {span.start, span.end, label.period, .monomer = label.monomer};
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

static void add_span(span_list *list, const struct links *s, uint32_t start, uint32_t end)
{
    if (end - start >= s->least)
        list->items[list->count++] = (struct span){start, .end = end};
}

/* Lists the parts between the valleys. Returns whether there is any valley. */
static bool cut_at_valleys(const struct links *s, struct span span, span_list *parts)
{
    uint32_t crossing[MOST_DEFINED + 1] = {0}; /* just before each position */
    for (uint32_t i = span.start; i < span.end; i++)
        for (uint32_t x = i - gap_in(s, span, i) + 1; x <= i; x++)
            crossing[x]++;
    uint32_t start = span.start;
    for (uint32_t x = start + 1, peak = start, low = start; x < span.end; x++) {
        low = crossing[x] <= crossing[low] ? x : low;
        bool is_valley = 16 * crossing[low] < MIN(crossing[peak], crossing[x]);
        uint32_t floor = low;
        while (is_valley && crossing[floor - 1] == crossing[low])
            floor--;
        struct span rest = {start, .end = span.end};
        if (is_valley && !is_alike_across(s, rest, low, s->gaps[floor - 1])) {
            add_span(parts, s, start, MIN(floor - 1 + s->k, low));
            start = low;
        }
        if (is_valley || crossing[x] > crossing[peak])
            peak = low = x;
    }
    if (start > span.start)
        add_span(parts, s, start, span.end);
    return start > span.start;
}

/* Lists the parts of a span, or else returns it as an array, with a period of 0 if it is none. */
static cst_array cut_or_describe(const struct links *s, struct span span, span_list *parts)
{
    if (cut_at_valleys(s, span, parts))
        return (cst_array){0};
    struct defined_label label = define_label(s, span);
    uint32_t cuts[MOST_DEFINED] = {label.core.start, label.core.end};
    uint32_t count = label.core.start > span.start || label.core.end < span.end ? 2 : 0;
    if (count == 0 && label.period > 0 && s->molecule != CST_NO_NUCLEOTIDES)
        count = define_inversions(s, span, label.monomer, cuts);
    for (uint32_t k = 0; count > 0 && k <= count; k++)
        add_span(parts, s, k > 0 ? cuts[k - 1] : span.start, k < count ? cuts[k] : span.end);
    return count == 0 && label.period > 0 ? describe(s, span, label) : (cst_array){0};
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

static cst_array_request draw_request(struct asking *asking)
{
    cst_array_request request = {sizeof request, sizeof(cst_array), .rule = draw_rule(asking)};
    request.min_matched = one_in(asking->draws, 4) ? draw(asking->draws, 9) / 8.0 : 0;
    request.flags = draw(asking->draws, 2) ? CST_CUT_INVERSIONS : 0;
    return request;
}

static cst_status add_array_rows(void *context, const cst_array *arrays, size_t count)
{
    cst_status status = CST_OK;
    CHECK(count > 0);
    for (size_t k = 0; status == CST_OK && k < count; k++)
        status = add_array_row(context, &arrays[k]);
    return status;
}

static cst_status ask(struct asking *asking, rows *got)
{
    cst_array_request request = draw_request(asking);
    cst_options options = draw_options(asking);
    if (request.flags == 0 && request.min_matched == 0)
        return cst_arrays(asking->text, request.rule, &options, add_array_row, got);
    return cst_find_arrays(asking->text, &request, &options, add_array_rows, got);
}

static void define(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    cst_array_request request = draw_request(asking);
    cst_array_rule rule = request.rule;
    uint32_t min_length = rule.min_length ? rule.min_length : CST_ARRAY_MIN_LENGTH;
    struct word word = without_unknown(asking->subject);
    struct links links = {word.symbols, word.n, rule.word_length, .least = MIN(min_length, 500)};
    if (links.k == 0)
        links.k = default_k(asking->subject, word);
    if (request.flags && is_of_nucleotides(asking->subject))
        links.molecule = cst_text_guess_molecule(asking->text) == CST_RNA ? CST_RNA : CST_DNA;
    span_list spans =
        define_spans(&links, rule.max_period ? rule.max_period : CST_ARRAY_MAX_PERIOD);
    cst_array *by_start = allocate(word.n, sizeof *by_start);
    while (spans.count > 0) {
        spans.count--;
        struct span span = spans.items[spans.count];
        by_start[span.start] = cut_or_describe(&links, span, &spans);
    }
    for (const cst_array *array = by_start; array < by_start + word.n; array++)
        if (array->end - array->start >= min_length && array->period >= rule.min_period &&
            array->matched >= request.min_matched * (array->end - array->start))
            add_array_row(wanted, array);
    free(by_start);
    free(spans.items);
    free(word.symbols);
}

const struct answer arrays_answer = {ask, define, .most_defined = MOST_DEFINED};

/* ---- Families. The vote is free, so the rows are held against each other. ---- */

enum {
    CELLS = 6, /* in a row of an array, a member or a family */
    MILLION = 1000000
};

static cst_status add_members(void *context, const cst_family_member *members, size_t count)
{
    cst_status status = CST_OK;
    for (const cst_family_member *own = members; status == CST_OK && own < members + count; own++) {
        CHECK(own->identity >= 0 && own->identity <= 1);
        status = ADD_ROW(context, own->family, own->reverse, (uint32_t)(own->identity * MILLION), 0,
                         0, 0);
    }
    return status;
}

static cst_status add_families(void *context, const cst_family *families, size_t count)
{
    cst_status status = CST_OK;
    for (const cst_family *own = families; status == CST_OK && own < families + count; own++) {
        CHECK(own->consensus.start < own->consensus.end);
        status = ADD_ROW(context, own->family, own->arrays, own->longest, own->coverage,
                         own->consensus.end, (uint32_t)(own->identity * MILLION));
    }
    return status;
}

static rows find_members(struct asking *asking, const cst_options *options)
{
    cst_array_request request = draw_request(asking);
    rows arrays = {0};
    CHECK_OK(cst_find_arrays(asking->text, &request, options, add_array_rows, &arrays));
    return arrays;
}

static cst_status ask_families(struct asking *asking, rows *got)
{
    cst_options options = {.threads = asking->threads};
    rows arrays = find_members(asking, &options);
    size_t count = arrays.count / CELLS;
    const cst_text **texts = allocate(count, sizeof(cst_text *));
    for (size_t k = 0; k < count; k++)
        texts[k] = asking->text;
    cst_family_request request = {sizeof request, sizeof(cst_family_member),  sizeof(cst_family),
                                  count,          (const void *)arrays.items, texts};
    cst_text *consensuses;
    cst_status status =
        cst_array_families(&request, &options, &consensuses, add_members, add_families, got);
    if (status == CST_OK && count > 0)
        CHECK_EQUAL(cst_text_describe(consensuses).length, got->items[got->count - 2]);
    cst_text_free(consensuses);
    free(texts);
    free(arrays.items);
    return status;
}

static void define_families(struct asking *asking, const rows *got, rows *wanted)
{
    rows arrays = find_members(asking, NULL);
    struct word word = without_unknown(asking->subject);
    CHECK(got->count >= arrays.count);
    add_row(wanted, arrays.count, got->items);
    size_t grouped = 0;
    for (uint32_t family = 1, before = UINT32_MAX; grouped < arrays.count / CELLS; family++) {
        cst_family row = {.family = family};
        uint32_t longest = 0;
        uint32_t reversed = 0;
        double identity = 0;
        for (size_t at = 0; at < arrays.count; at += CELLS) {
            const uint32_t *span = &arrays.items[at];
            if (got->items[at] != family)
                continue;
            row.arrays++;
            row.longest = span[1] - span[0] > longest ? (uint32_t)at / CELLS : row.longest;
            longest = MAX(longest, span[1] - span[0]);
            for (uint32_t i = span[0]; i < span[1]; i++)
                if (word.symbols[i] != BARRIER) {
                    row.coverage++;
                    reversed += got->items[at + 1];
                    identity += got->items[at + 2];
                }
        }
        CHECK(row.arrays > 0 && row.coverage <= before && wanted->count < got->count);
        CHECK(2 * reversed <= (is_of_nucleotides(asking->subject) ? row.coverage : 0));
        const uint32_t *own = &got->items[wanted->count];
        CHECK(abs((int)own[5] - (int)(identity / MAX(row.coverage, 1))) <= 2);
        ADD_ROW(wanted, family, row.arrays, row.longest, row.coverage, own[4], own[5]);
        before = row.coverage;
        grouped += row.arrays;
    }
    free(word.symbols);
    free(arrays.items);
}

const struct answer families_answer = {ask_families, define_families, .most_defined = 300000};
