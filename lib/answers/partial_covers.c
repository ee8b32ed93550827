/* The questions that ask for all factors that tie. Coverage is a line along each edge. */
#include "answers/factors.h"
#include "tree/traversal.h"

struct alpha_search {
    struct shortest_factors shortest;
    const cst_text *text;
    uint32_t alpha;
};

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
        if (is_candidate(search->text, node, length) &&
            !offer_shortest(&search->shortest, found, factor_at(node, length)))
            return CST_NO_MEMORY;
    }
    return CST_OK;
}

cst_status cst_partial_covers(const cst_text *text, uint32_t alpha, const cst_options *options,
                              cst_factor_visitor *visit, void *context)
{
    if (alpha > text->unmasked)
        return CST_OK;
    struct lengths lengths = allowed_lengths(options);
    struct alpha_search search = {
        {.min_length = lengths.min, .max_length = lengths.max}, text, alpha};
    struct sweep_plan plan = {.leaves = true,
                              .least_length = lengths.min,
                              .sift = sift_shortest,
                              .take = take_shortest,
                              .context = &search};
    return report_factors(traverse_text(text, options, &plan), &search.shortest.found, visit,
                          context);
}

struct maximal_search {
    const cst_text *text;
    struct lengths lengths;
    _Atomic uint32_t coverage; /* a bound */
    factor_list found;
};

static cst_status sift_maximal(void *context, const cst_node *nodes, size_t count,
                               byte_vector *found)
{
    struct maximal_search *search = context;
    uint32_t greatest = READ_BOUND(search->coverage);
    for (const cst_node *node = nodes; node < nodes + count; node++) {
        if (node->coverage < greatest)
            continue;
        struct lengths edge = clip_edge(node, search->lengths);
        if (edge.min > edge.max || coverage_at(node, edge.max) < greatest ||
            !is_candidate(search->text, node, edge.max))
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

static cst_status take_maximal(void *context, const void *findings, size_t size)
{
    factor_list *kept = &((struct maximal_search *)context)->found;
    FOR_EACH_FINDING (cst_factor, factor, findings, size) {
        if (kept->count > 0 && factor->coverage > kept->items[0].coverage)
            kept->count = 0;
        if ((kept->count == 0 || factor->coverage == kept->items[0].coverage) &&
            !PUSH(kept, *factor))
            return CST_NO_MEMORY;
    }
    return CST_OK;
}

cst_status cst_maximal_covers(const cst_text *text, const cst_options *options,
                              cst_factor_visitor *visit, void *context)
{
    struct maximal_search search = {text, .lengths = allowed_lengths(options)};
    struct sweep_plan plan = {.least_length = search.lengths.min,
                              .sift = sift_maximal,
                              .take = take_maximal,
                              .context = &search};
    return report_factors(traverse_text(text, options, &plan), &search.found, visit, context);
}
