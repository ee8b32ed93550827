/*
 * The repeats that share out a text. Each row is the best repeat of the positions that the rows
 * before it have left free.
 *
 * One tree gives the contenders with their occurrences (contenders.h), and all rows above their
 * floor follow from those (greedy.h). Only if more rows are wanted, or the text is so periodic that
 * a tree is the faster way, do the free positions become a shorter text with a tree of its own.
 */
#include "ranking/greedy.h"
#include "text/copies.h"

enum {
    STRANDS = 2,
    MOST_ROWS_PAID = 32, /* that add to the budget */
    FIRST_SHARE = 32,    /* of a text's length that the first tree's budget has at least */
    LATER_SHARE = 8      /* and that of a later tree */
};

typedef VECTOR(cst_span) span_list;

struct ranking {
    const cst_options *options;
    cst_factor_visitor *visit;
    void *context;
    uint32_t rows_wanted;
    unsigned trees; /* built so far */

    /* The text of the current tree is these spans of the source, with a barrier between any two. */
    struct excerpt_source source;
    span_list spans;
    word_vector span_starts; /* in that text */
};

static uint32_t position_in_source(const struct ranking *ranking, uint32_t position)
{
    size_t low = 0, high = ranking->spans.count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (ranking->span_starts.items[middle] <= position)
            low = middle;
        else
            high = middle;
    }
    return ranking->spans.items[low].start + (position - ranking->span_starts.items[low]);
}

static bool add_span(struct ranking *ranking, cst_span span)
{
    uint32_t start = 0;
    if (ranking->spans.count > 0) {
        size_t last = ranking->spans.count - 1;
        cst_span before = ranking->spans.items[last];
        start = ranking->span_starts.items[last] + (before.end - before.start) + 1;
    }
    return PUSH(&ranking->spans, span) && PUSH(&ranking->span_starts, start);
}

/* Cuts the taken positions out of the spans, and drops what is then too short for a repeat. */
static bool keep_free_spans(struct ranking *ranking, const struct taken *taken)
{
    uint32_t min_length = allowed_lengths(ranking->options).min;
    span_list old = ranking->spans;
    ranking->spans = (span_list){0};
    ranking->span_starts.count = 0;
    bool has_memory = true;
    uint32_t from = 0;
    for (size_t k = 0; has_memory && k < old.count; k++) {
        uint32_t shift = old.items[k].start - from, to = old.items[k].end - shift;
        for (cst_span span = {.end = from}; has_memory && span.end < to;) {
            span = next_free_span(taken, span.end, to);
            if (span.end - span.start >= min_length)
                has_memory = add_span(ranking, (cst_span){span.start + shift, span.end + shift});
        }
        from = to + 1;
    }
    free(old.items);
    return has_memory;
}

/*
 * Returns the memory for the next tree's contenders, in starts. A satellite needs about all its
 * suffixes for twenty rows, and a chromosome a small share. If that fell short, it is given more.
 */
static uint64_t next_budget(const struct ranking *ranking, const cst_text *text)
{
    if (ranking->rows_wanted == 1)
        return 0;
    uint64_t for_rows = (uint64_t)MIN(ranking->rows_wanted - 1, MOST_ROWS_PAID) *
                        text->tuning->starts_per_row * (text->two_strands ? STRANDS : 1);
    uint32_t share = ranking->trees == 0 ? FIRST_SHARE : LATER_SHARE;
    return MAX(for_rows, text->length / share) + 1;
}

/* Visits rows until no more are wanted or can be had. CST_STOPPED is only ever the visitor's. */
static cst_status visit_rows(struct ranking *ranking, struct greedy *greedy, bool *needs_tree)
{
    for (;;) {
        cst_factor row;
        cst_status status = find_next_row(greedy, &row);
        bool has_dropped_contenders = greedy->search.contenders->floor.coverage > 0;
        *needs_tree = status == CST_STOPPED || (row.coverage == 0 && has_dropped_contenders);
        if (row.coverage == 0)
            return status == CST_STOPPED ? CST_OK : status;

        row.start = position_in_source(ranking, row.start);
        status = ranking->visit(ranking->context, &row);
        if (status != CST_OK || --ranking->rows_wanted == 0)
            return status;
        if (!take_row(greedy))
            return CST_NO_MEMORY;
    }
}

/* Visits the rows that one tree gives, and leaves in `spans` what is still to be ranked. */
static cst_status rank_by_one_tree(struct ranking *ranking, const cst_text *text)
{
    struct contenders contenders = {0};
    struct greedy greedy = {0};
    bool needs_tree = false;
    cst_status status =
        find_contenders(text, ranking->options, next_budget(ranking, text), &contenders);
    ranking->trees++;
    if (status == CST_OK &&
        !greedy_open(&greedy, text, &contenders, allowed_lengths(ranking->options).min))
        status = CST_NO_MEMORY;
    if (status == CST_OK)
        status = visit_rows(ranking, &greedy, &needs_tree);
    if (status == CST_OK)
        report_phase(text, "ranking",
                     needs_tree ? "from the contenders of one tree; what is left needs another"
                                : "from the contenders of one tree, which gave the last row");
    if (!needs_tree)
        ranking->spans.count = 0;
    else if (status == CST_OK && !keep_free_spans(ranking, &greedy.taken))
        status = CST_NO_MEMORY;
    greedy_free(&greedy);
    contenders_free(&contenders);
    return status;
}

cst_status cst_top_repeats(const cst_text *text, uint32_t count, const cst_options *options,
                           cst_factor_visitor *visit, void *context)
{
    struct ranking ranking = {options, visit, context, .rows_wanted = count};
    if (!open_excerpts(&ranking.source, text))
        return CST_BAD_INDEX;
    cst_status status = add_span(&ranking, (cst_span){0, text->length}) ? CST_OK : CST_NO_MEMORY;
    while (status == CST_OK && ranking.rows_wanted > 0 && ranking.spans.count > 0) {
        cst_text *excerpt = NULL;
        if (ranking.trees > 0)
            status =
                text_excerpt(&ranking.source, ranking.spans.items, ranking.spans.count, &excerpt);
        if (status == CST_OK)
            status = rank_by_one_tree(&ranking, excerpt ? excerpt : text);
        cst_text_free(excerpt);
    }
    free(ranking.spans.items);
    free(ranking.span_starts.items);
    return status;
}
