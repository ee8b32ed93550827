/*
 * The questions that ask for all equally good factors. Those need not be nodes, so each edge is
 * evaluated: along it, coverage is a line (coverage_at).
 */
#include "covers/partial_covers.h"

#include "covers/either_strand.h"
#include "covers/first_rows.h"
#include "tree/traversal.h"

struct alpha_search {
    struct shortest_factors shortest;
    const cst_text *text;
    uint32_t alpha;
};

/*
 * Finds on each edge the shortest factor that reaches alpha, if it is no longer than the shortest
 * so far. This is the paper's corollary on shortest partial covers.
 */
static cst_status sift_shortest(void *context, const cst_node *nodes, size_t count,
                                byte_vector *found)
{
    struct alpha_search *search = context;
    for (const cst_node *node = nodes; node < nodes + count; node++) {
        if (node->coverage < search->alpha)
            continue;
        struct lengths edge = clip_edge(node, lengths_sought(&search->shortest));
        if (edge.min > edge.max || coverage_at(node, edge.max) < search->alpha)
            continue;
        uint32_t spare = (coverage_at(node, edge.max) - search->alpha) / node->nov;
        uint32_t length = edge.max - MIN(spare, edge.max - edge.min);
        if (stands_for_both(search->text, node, length) &&
            !offer_shortest(&search->shortest, found, factor_at(node, length)))
            return CST_NO_MEMORY;
    }
    return CST_OK;
}

cst_status first_partial_covers(const cst_text *text, uint32_t alpha, uint32_t max_rows,
                                const cst_options *options, cst_factor_visitor *visit,
                                void *context)
{
    if (alpha > (uint64_t)text->unmasked * strands_of(text))
        return CST_OK;
    struct lengths lengths = allowed_lengths(options);
    struct alpha_search search = {
        {.min_length = lengths.min, .max_length = lengths.max, .rows.max_rows = max_rows},
        text,
        alpha};
    struct sweep_plan plan = {.scope = scope_of(lengths),
                              .sift = sift_shortest,
                              .take = take_shortest,
                              .context = &search};
    plan.scope.leaves = true;
    return visit_first_rows(traverse_text(text, options, &plan), &search.shortest.rows, visit,
                            context);
}

cst_status cst_partial_covers(const cst_text *text, uint32_t alpha, const cst_options *options,
                              cst_factor_visitor *visit, void *context)
{
    return first_partial_covers(text, alpha, CST_ALL_ROWS, options, visit, context);
}

struct best_search {
    const cst_text *text;
    struct lengths lengths;
    _Atomic uint32_t coverage; /* a bound */
    struct first_rows rows;
};

static cst_status sift_best_repeats(void *context, const cst_node *nodes, size_t count,
                                    byte_vector *found)
{
    struct best_search *search = context;
    uint32_t greatest = READ_BOUND(search->coverage);
    for (const cst_node *node = nodes; node < nodes + count; node++) {
        if (node->coverage < greatest)
            continue;
        struct lengths edge = clip_edge(node, search->lengths);
        if (edge.min > edge.max || coverage_at(node, edge.max) < greatest ||
            !stands_for_both(search->text, node, edge.max))
            continue;
        cst_factor factor = factor_at(node, edge.max);
        if (!ADD_FINDING(found, factor))
            return CST_NO_MEMORY;
        greatest = factor.coverage;
    }
    if (greatest > READ_BOUND(search->coverage))
        SET_BOUND(search->coverage, greatest);
    return CST_OK;
}

/*
 * The taker: keeps the findings of the greatest coverage so far, as take_shortest keeps those of
 * the least length.
 */
static cst_status take_best_repeats(void *context, const void *findings, size_t size)
{
    struct first_rows *rows = &((struct best_search *)context)->rows;
    factor_list *kept = &rows->list;
    FOR_EACH_FINDING (cst_factor, factor, findings, size) {
        if (kept->count > 0 && factor->coverage > kept->items[0].coverage)
            kept->count = 0;
        bool is_best = kept->count == 0 || factor->coverage == kept->items[0].coverage;
        if (is_best && !add_row_among_first(rows, *factor))
            return CST_NO_MEMORY;
    }
    return CST_OK;
}

cst_status first_best_repeats(const cst_text *text, uint32_t max_rows, const cst_options *options,
                              cst_factor_visitor *visit, void *context)
{
    struct best_search search = {text, .lengths = allowed_lengths(options),
                                 .rows.max_rows = max_rows};
    struct sweep_plan plan = {.scope = scope_of_best(search.lengths),
                              .sift = sift_best_repeats,
                              .take = take_best_repeats,
                              .context = &search};
    plan.scope.least_coverage = &search.coverage;
    return visit_first_rows(traverse_text(text, options, &plan), &search.rows, visit, context);
}

cst_status cst_maximal_covers(const cst_text *text, const cst_options *options,
                              cst_factor_visitor *visit, void *context)
{
    return first_best_repeats(text, CST_ALL_ROWS, options, visit, context);
}
