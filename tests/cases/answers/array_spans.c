/* From the links to the spans. */
#include "cases/answers/array_oracle.h"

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

static span_list joined_parts(const struct links *s)
{
    span_list parts = parts_of(s);
    span_list arrays = new_span_list(s);
    for (size_t p = 0; p < parts.count; p++) {
        struct span part = parts.items[p];
        size_t a = 0;
        while (a < arrays.count && !joins(s, part, arrays.items[a]))
            a++;
        if (a < arrays.count)
            part = (struct span){arrays.items[a].start, part.end, arrays.items[a].first_copy};
        else if (a > 0)
            part.start = MAX(part.start, arrays.items[a - 1].end);
        arrays.count = a;
        arrays.items[arrays.count++] = part;
    }
    free(parts.items);
    return arrays;
}

span_list define_spans(struct links *s, uint32_t max_period)
{
    find_gaps(s, max_period);
    span_list parts = joined_parts(s);
    span_list spans = new_span_list(s);
    size_t count = 0;
    for (size_t p = 0; p < parts.count; p++)
        if (parts.items[p].end - parts.items[p].start >= s->least)
            parts.items[count++] = parts.items[p];
    for (size_t p = 0; p < count; p++) {
        struct span part = parts.items[p];
        uint32_t last_gap = s->gaps[part.end - s->k];
        int64_t least = p > 0 ? (int64_t)parts.items[p - 1].end - 64 - part.first_copy / 32 : 0;
        int64_t most = p + 1 < count ? parts.items[p + 1].start + 64 + last_gap / 32 : s->n;
        struct span grown = {define_growth(s, part, part.first_copy, least, part.end).start,
                             .end = define_growth(s, part, last_gap, part.start, most).end};
        for (; spans.count > 0 && spans.items[spans.count - 1].end > grown.start; spans.count--) {
            grown.start = MIN(grown.start, spans.items[spans.count - 1].start);
            grown.end = MAX(grown.end, spans.items[spans.count - 1].end);
        }
        spans.items[spans.count++] = grown;
    }
    free(parts.items);
    return spans;
}
