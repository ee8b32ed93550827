/* The questions that ask for all factors that tie. Coverage is a line along each edge. */
#include "answers/factors.h"
#include "tree/sweep.h"

struct cover_search {
    struct lengths lengths;
    uint32_t coverage; /* alpha, or the greatest so far */
    factor_list found;
};

static cst_factor factor_at(const cst_node *node, uint32_t length)
{
    return (cst_factor){node->start, length, node->occurrences, coverage_at(node, length)};
}

static cst_status find_shortest(void *context, const cst_node *nodes, size_t count)
{
    struct cover_search *search = context;
    for (const cst_node *node = nodes; node < nodes + count; node++) {
        struct lengths edge = clip_edge(node, search->lengths);
        if (edge.min > edge.max || coverage_at(node, edge.max) < search->coverage)
            continue;
        uint32_t spare = (coverage_at(node, edge.max) - search->coverage) / node->nov;
        uint32_t length = edge.max - MIN(spare, edge.max - edge.min);
        if (!keep_shortest(&search->found, &search->lengths, factor_at(node, length)))
            return CST_NO_MEMORY;
    }
    return CST_OK;
}

cst_status cst_partial_covers(const cst_text *text, uint32_t alpha, const cst_options *options,
                              cst_factor_visitor *visit, void *context)
{
    if (alpha > text->unmasked)
        return CST_OK;
    struct cover_search search = {.lengths = allowed_lengths(options), .coverage = alpha};
    struct sweep_plan plan = {.leaves = true, .consume = find_shortest, .context = &search};
    return report_factors(sweep_text(text, options, plan), &search.found, visit, context);
}

static cst_status find_maximal(void *context, const cst_node *nodes, size_t count)
{
    struct cover_search *search = context;
    for (const cst_node *node = nodes; node < nodes + count; node++) {
        struct lengths edge = clip_edge(node, search->lengths);
        uint32_t coverage = edge.min <= edge.max ? coverage_at(node, edge.max) : 0;
        if (coverage < search->coverage)
            continue;
        if (coverage > search->coverage)
            search->found.count = 0;
        search->coverage = coverage;
        if (!PUSH(&search->found, factor_at(node, edge.max)))
            return CST_NO_MEMORY;
    }
    return CST_OK;
}

cst_status cst_maximal_covers(const cst_text *text, const cst_options *options,
                              cst_factor_visitor *visit, void *context)
{
    struct cover_search search = {.lengths = allowed_lengths(options), .coverage = 1};
    struct sweep_plan plan = {.consume = find_maximal, .context = &search};
    return report_factors(sweep_text(text, options, plan), &search.found, visit, context);
}
