/* The totals of a tree. */
#include "tree/traversal.h"

static cst_status count_nodes(void *context, const cst_node *nodes, size_t count,
                              byte_vector *found)
{
    (void)context;
    cst_summary sums = {0};
    for (size_t i = 0; i < count; i++) {
        sums.branches += nodes[i].kind & CST_BRANCH ? 1 : 0;
        sums.squares += nodes[i].kind & CST_SQUARE ? 1 : 0;
        sums.best_coverage = MAX(sums.best_coverage, nodes[i].coverage);
    }
    return ADD_FINDING(found, sums) ? CST_OK : CST_NO_MEMORY;
}

static cst_status add_counts(void *context, const void *findings, size_t size)
{
    cst_summary *summary = context;
    FOR_EACH_FINDING (cst_summary, sums, findings, size) {
        summary->branches += sums->branches;
        summary->squares += sums->squares;
        summary->best_coverage = MAX(summary->best_coverage, sums->best_coverage);
    }
    return CST_OK;
}

cst_status cst_summarize(const cst_text *text, const cst_options *options, cst_summary *summary)
{
    struct tree tree;
    *summary = (cst_summary){0};
    cst_status status = tree_build(&tree, text, options, (struct tree_needs){0});
    if (status == CST_OK) {
        summary->alphabet = count_distinct_symbols(&tree.order);
        summary->runs = tree.run_count;
        status = traverse_tree(
            &tree,
            &(struct sweep_plan){.sift = count_nodes, .take = add_counts, .context = summary});
    }
    tree_free(&tree);
    return status;
}
