/*
 * The taken positions split each occurrence of a contender into free *spans*. A remnant occurs in
 * the spans that hold it, and the best one starts where some span starts and ends where some
 * span ends, or it could grow. The search goes from cheap bounds to the exact answer:
 *
 *   1. No remnant covers more than the longest spans of all occurrences together. The outlooks
 *      bound those without a look at the taken positions, and dismiss most contenders.
 *   2. None covers more than its length times the spans that hold it. To count those, the spans
 *      are merged into *shapes*, which are few: near copies are mostly split in the same places.
 *   3. Where occurrences overlap, the coverage is less than that product. So it is summed, in text
 *      order, for each remnant whose product is not below the best coverage so far.
 */
#include "covers/ranking/remnants.h"

#include "base/radix_sort.h"

enum {
    /*
     * Effort is counted in spans found. Finding one takes as much time as reading so many of
     * these.
     */
    OUTLOOKS_PER_SPAN = 16,
    SHAPES_PER_SPAN = 4,
    SURVEY_SHARE = 8 /* a survey waits until it could have spared so many times its steps */
};

/* The offsets [from, to) of the occurrence at `start`. */
struct free_span {
    uint64_t start;
    uint32_t from, to;
};

/* So many spans have the offsets [from, to). */
struct shape {
    uint32_t from, to, spans;
};

static const struct stored_start *starts_of(const struct remnant_search *search,
                                            const struct contender *contender)
{
    return search->contenders->starts.items + contender->first_place;
}

/* Lists the spans that have min_length symbols, and gives the sum of each occurrence's longest. */
static bool list_spans(struct remnant_search *search, const struct contender *contender,
                       uint64_t *longest_sum)
{
    const struct stored_start *starts = starts_of(search, contender);
    search->spans.count = 0;
    *longest_sum = 0;
    for (uint32_t k = 0; k < contender->factor.occurrences; k++) {
        uint64_t start = load_start(starts[k]);
        uint64_t end = start + contender->factor.length;
        uint32_t longest = 0;
        for (struct wide_range range = {.to = start}; end - range.to >= search->min_length;) {
            range = next_free_span(search->taken, range.to, end);
            search->effort_left--;
            struct free_span span = {start, (uint32_t)(range.from - start),
                                     (uint32_t)(range.to - start)};
            if (span.to - span.from < search->min_length)
                continue;
            longest = MAX(longest, span.to - span.from);
            if (!PUSH(&search->spans, span))
                return false;
        }
        *longest_sum += longest;
    }
    return true;
}

/* Lists the shapes by their ends, and the distinct offsets at which they start. */
static bool list_shapes(struct remnant_search *search)
{
    search->shapes.count = search->offsets.count = 0;
    if (!SORT_BY(&search->spans, from))
        return false;
    for (size_t i = 0; i < search->spans.count; i++) {
        uint32_t from = search->spans.items[i].from;
        bool is_new = i == 0 || from != search->spans.items[i - 1].from;
        if (is_new && !PUSH(&search->offsets, from))
            return false;
    }
    /* The sort is stable, so spans of one shape are now side by side. */
    if (!SORT_BY(&search->spans, to))
        return false;
    for (size_t i = 0; i < search->spans.count; i++) {
        struct free_span span = search->spans.items[i];
        bool is_new = i == 0 || span.from != search->spans.items[i - 1].from ||
                      span.to != search->spans.items[i - 1].to;
        if (is_new && !PUSH(&search->shapes, (struct shape){span.from, span.to, 0}))
            return false;
        search->shapes.items[search->shapes.count - 1].spans++;
    }
    return true;
}

/* Counts the remnant with the offsets [from, to). The spans must be in text order. */
static struct remnant count_remnant(struct remnant_search *search, uint32_t from, uint32_t to)
{
    cst_factor factor = {.length = to - from};
    uint64_t first = 0;
    uint64_t last = 0;
    for (size_t i = 0; i < search->spans.count; i++) {
        struct free_span span = search->spans.items[i];
        if (span.from > from || span.to < to)
            continue;
        uint64_t start = span.start + from;
        bool is_first = factor.occurrences == 0;
        factor.occurrences++;
        first = is_first ? start : first;
        factor.coverage += is_first ? factor.length : (uint32_t)MIN(start - last, factor.length);
        last = start;
    }
    search->effort_left -= (int64_t)search->spans.count;
    /* The last occurrence mirrors the first of the reverse complement. The row is the earlier. */
    if (search->text->two_strands)
        first = MIN(first, positions_of(search->text) - last - factor.length);
    factor.start = (uint32_t)first;
    return (struct remnant){factor, from};
}

/* A remnant by its offsets, with its length times the spans that hold it. */
struct product {
    uint32_t from, to;
    uint64_t value;
};

/* A walk through the remnants that start and end where some span does. Starts zeroed. */
struct remnant_walk {
    size_t offsets_begun;
    size_t shapes_left; /* for the current offset */
    uint32_t from;      /* that offset */
    uint32_t holding;   /* the spans that hold the latest remnant */
};

/*
 * Gives the next remnant. False after the last, and once the effort is spent. For each offset the
 * shapes come by falling end, so the spans that hold one remnant hold the next too.
 */
static inline bool next_remnant(struct remnant_search *search, struct remnant_walk *walk,
                                struct product *next)
{
    while (search->effort_left >= 0) {
        while (walk->shapes_left > 0) {
            walk->shapes_left--;
            struct shape shape = search->shapes.items[walk->shapes_left];
            if (shape.to < walk->from + search->min_length)
                break;
            if (shape.from > walk->from)
                continue;
            walk->holding += shape.spans;
            if (walk->holding < 2)
                continue; /* no repeat */
            *next = (struct product){walk->from, shape.to,
                                     (uint64_t)walk->holding * (shape.to - walk->from)};
            return true;
        }
        if (walk->offsets_begun == search->offsets.count)
            break;
        *walk = (struct remnant_walk){.offsets_begun = walk->offsets_begun + 1,
                                      .shapes_left = search->shapes.count,
                                      .from = search->offsets.items[walk->offsets_begun]};
        search->effort_left -= (int64_t)search->shapes.count / SHAPES_PER_SPAN;
    }
    return false;
}

static struct product greatest_product(struct remnant_search *search)
{
    struct product greatest = {0};
    struct remnant_walk walk = {0};
    for (struct product next; next_remnant(search, &walk, &next);)
        if (next.value > greatest.value)
            greatest = next;
    return greatest;
}

/*
 * Returns the best remnant. The one of the greatest product is counted first: it is mostly the
 * best, and only those whose products reach the best coverage so far have to be counted too.
 */
static struct remnant count_best_remnant(struct remnant_search *search, struct product greatest)
{
    struct remnant best = count_remnant(search, greatest.from, greatest.to);
    struct remnant_walk walk = {0};
    for (struct product next; next_remnant(search, &walk, &next);) {
        if (next.value < best.factor.coverage)
            continue;
        struct remnant remnant = count_remnant(search, next.from, next.to);
        if (outranks(remnant.factor, best.factor))
            best = remnant;
    }
    return best;
}

static struct remnant bounded_by(uint64_t coverage)
{
    return (struct remnant){.factor.coverage = (uint32_t)coverage};
}

/*
 * Returns a bound on the coverage of the remnants, from the outlooks. They are renewed only if the
 * old ones give no bound under `to_beat`.
 */
static uint64_t bound_quickly(struct remnant_search *search, const struct contender *contender,
                              uint32_t to_beat)
{
    if (contender->factor.length > HORIZON)
        return UINT64_MAX;
    search->effort_left -= 1 + contender->factor.occurrences / OUTLOOKS_PER_SPAN;
    uint64_t bound = bound_by_outlooks(&search->outlooks, contender, search->min_length);
    if (bound < to_beat)
        return bound;
    uint32_t renewed = renew_outlooks(&search->outlooks, contender,
                                      search->contenders->starts.items, search->taken);
    search->effort_left -= renewed;
    return renewed > 0 ? bound_by_outlooks(&search->outlooks, contender, search->min_length)
                       : bound;
}

cst_status find_best_remnant(struct remnant_search *search, const struct contender *contender,
                             uint32_t to_beat, struct remnant *best)
{
    uint64_t longest_sum;
    if (search->effort_left < contender->factor.occurrences)
        return CST_STOPPED;
    uint64_t bound = bound_quickly(search, contender, to_beat);
    if (bound >= to_beat)
        bound = bound_by_survey(&search->outlooks, contender, search->contenders->starts.items,
                                to_beat);
    if (bound < to_beat) {
        *best = bounded_by(bound);
        return CST_OK;
    }
    if (!list_spans(search, contender, &longest_sum))
        return CST_NO_MEMORY;
    search->spans_to_survey -= MAX((int64_t)search->spans.count - contender->factor.occurrences, 0);
    if (search->spans_to_survey < 0)
        search->spans_to_survey =
            SURVEY_SHARE * (int64_t)renew_survey(&search->outlooks, search->taken);
    if (longest_sum == (uint64_t)contender->factor.occurrences * contender->factor.length) {
        *best = (struct remnant){contender->factor, 0}; /* nothing of it is taken */
        return CST_OK;
    }
    if (longest_sum < to_beat) {
        *best = bounded_by(longest_sum);
        return CST_OK;
    }

    if (!list_shapes(search))
        return CST_NO_MEMORY;
    struct product greatest = greatest_product(search);
    if (greatest.value == 0 || greatest.value < to_beat) {
        *best = bounded_by(greatest.value);
    } else {
        if (!radix_sort_wide(search->spans.items, search->spans.count, sizeof(struct free_span)))
            return CST_NO_MEMORY;
        *best = count_best_remnant(search, greatest);
    }
    return search->effort_left < 0 ? CST_STOPPED : CST_OK;
}

bool remnant_search_open(struct remnant_search *search, const cst_text *text,
                         const struct contenders *contenders, const struct taken *taken,
                         uint32_t min_length)
{
    *search = (struct remnant_search){text, contenders, taken, .min_length = min_length};
    return outlooks_open(&search->outlooks, contenders->starts.count, taken->length);
}

void remnant_search_free(struct remnant_search *search)
{
    free(search->outlooks.first_begins);
    free(search->spans.items);
    free(search->shapes.items);
    free(search->offsets.items);
    *search = (struct remnant_search){0};
}
