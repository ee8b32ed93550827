#include "tree/traversal.h"

#include "tree/bucket_sweeps.h"

struct traversal {
    struct tree *tree;
    struct sweep *sweep;
    uint32_t rank;
};

static cst_status sweep_and_count(void *context, const struct leaf_block *block)
{
    struct traversal *traversal = context;
    traversal->rank += block->count;
    note_swept(traversal->tree->text, traversal->rank, positions_of(traversal->tree->text));
    return sweep_block(traversal->sweep, block);
}

static cst_status sweep_suffix_array(struct tree *tree, struct sweep *sweep, uint32_t first_rank)
{
    struct traversal traversal = {tree, sweep, first_rank};
    struct leaf_source leaves = tree_leaves(tree);
    sweep->has_places = true;
    sweep->first_place = first_rank - sweep->rank;
    cst_status status = stream_leaves(&leaves, first_rank, sweep_and_count, &traversal);
    if (status == CST_OK)
        report_phase(tree->text, "sweep", "of the suffix array");
    return status;
}

cst_status traverse_tree(struct tree *tree, const struct sweep_plan *plan)
{
    struct sweep sweep;
    uint32_t first_rank = 0;
    sweep_open(&sweep, plan, tree, true);
    cst_status status = sweep_begin(&sweep, UINT32_MAX);
    if (status == CST_OK && uses_buckets(tree))
        status = sweep_buckets(tree, &sweep, &first_rank);
    if (status == CST_OK && !uses_buckets(tree))
        status = sweep_suffix_array(tree, &sweep, first_rank);
    sweep_free(&sweep);
    if (status != CST_OK || uses_buckets(tree) || !plan->keep_leaves)
        return status;
    marks_free(&tree->marks); /* makes room for the leaves that are kept */
    return plan->keep_leaves(plan->context, (struct sorted_leaves){.order = tree->suffixes.order});
}

cst_status traverse_text(const cst_text *text, const cst_options *options,
                         const struct sweep_plan *plan)
{
    struct tree tree;
    struct tree_needs needs = {.least_length = least_relevant_length(plan->scope)};
    cst_status status = tree_build(&tree, text, options, needs);
    if (status == CST_OK)
        status = traverse_tree(&tree, plan);
    tree_free(&tree);
    return status;
}
