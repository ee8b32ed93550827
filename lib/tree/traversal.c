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
    note_swept(traversal->tree->text, traversal->rank += block->count);
    return sweep_block(traversal->sweep, block);
}

cst_status traverse_tree(struct tree *tree, const struct sweep_plan *plan)
{
    struct sweep sweep;
    struct traversal traversal = {tree, &sweep, 0};
    sweep_open(&sweep, plan, tree, true);
    cst_status status = sweep_begin(&sweep, UINT32_MAX);
    if (status == CST_OK && is_packed(tree))
        status = sweep_buckets(tree, &sweep, &traversal.rank);
    if (status == CST_OK && !is_packed(tree)) {
        struct leaf_source leaves = tree_leaves(tree);
        status = stream_leaves(&leaves, traversal.rank, sweep_and_count, &traversal);
    }
    sweep_free(&sweep);
    return status;
}

cst_status traverse_text(const cst_text *text, const cst_options *options,
                         const struct sweep_plan *plan)
{
    struct tree tree;
    cst_status status =
        tree_build(&tree, text, options, (struct tree_needs){.least_length = plan->least_length});
    if (status == CST_OK)
        status = traverse_tree(&tree, plan);
    tree_free(&tree);
    return status;
}
