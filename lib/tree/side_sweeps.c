#include "tree/side_sweeps.h"

enum {
    UNPACKED_AT_ONCE = 1 << 11
};

void worker_open(struct worker *worker, const struct sweep_plan *plan, const struct tree *tree)
{
    worker->leaves = (struct unpacked_leaves){0};
    sweep_open(&worker->sweep, plan, tree, false);
}

void worker_free(struct worker *worker)
{
    unpacked_leaves_free(&worker->leaves);
    sweep_free(&worker->sweep);
}

void outcome_free(struct outcome *outcome)
{
    free(outcome->graft.marks.items);
    free(outcome->found.items);
    unpacked_leaves_free(&outcome->leaves);
}

static bool unpack_for_tree(const struct tree *tree, struct unpacked_leaves *leaves,
                            const struct sorted_block *block, struct range part)
{
    return unpack_leaves(leaves, block, part, &tree->marks.lists, tree->needs.least_length);
}

cst_status sweep_leaves(struct worker *worker, struct sweep *sweep,
                        const struct sorted_block *block, struct range part)
{
    cst_status status = CST_OK;
    while (status == CST_OK && part.from < part.to) {
        struct range some = {part.from, part.from + MIN(part.to - part.from, UNPACKED_AT_ONCE)};
        if (!unpack_for_tree(sweep->tree, &worker->leaves, block, some))
            return CST_NO_MEMORY;
        status = sweep_unpacked(sweep, &worker->leaves);
        part.from = some.to;
    }
    return status;
}

cst_status sweep_one_leaf(struct worker *worker, struct sweep *sweep, leaf_bits leaf,
                          uint32_t lcp_next)
{
    struct sorted_block alone = {.leaves = &leaf, .lcps = &lcp_next, .count = 1};
    return sweep_leaves(worker, sweep, &alone, (struct range){0, 1});
}

/* Returns the largest range of leaves that share the block's depth. */
static struct range find_core(struct sorted_block block)
{
    struct range core = {0, 0};
    struct range sharing = {0, 0};
    for (uint32_t k = 0; k < block.count; k++) {
        if (lcp_after(&block, k) >= block.depth)
            continue;
        sharing = (struct range){sharing.to, k + 1};
        if (sharing.to - sharing.from > core.to - core.from)
            core = sharing;
    }
    assert(sharing.to == block.count); /* the last leaf has an lcp of 0 */
    return core;
}

/* Sweeps all of a core but the edge above its root, which becomes the graft. */
static cst_status sweep_up_to_root(struct worker *worker, const struct sorted_block *block,
                                   struct range core, struct graft *graft)
{
    struct sweep *sweep = &worker->sweep;
    cst_status status = sweep_leaves(worker, sweep, block, (struct range){core.from, core.to - 1});
    if (status == CST_OK)
        status = sweep_one_leaf(worker, sweep, block->leaves[core.to - 1], root_depth(sweep));
    return status == CST_OK ? detach_graft(sweep, graft) : status;
}

static cst_status sweep_core(struct worker *worker, const struct sorted_block *block,
                             struct outcome *outcome)
{
    struct sweep *sweep = &worker->sweep;
    bool stands_alone = block->shared_outside < MAX(sweep->tree->needs.least_length, 1);
    struct range core = stands_alone ? (struct range){0, block->count} : find_core(*block);
    if (core.to - core.from < 2)
        return CST_OK;
    outcome->core = core;
    outcome->has_graft = !stands_alone;

    sweep->has_places = true;
    sweep->first_place = block->place + core.from;
    cst_status status = sweep_begin(sweep, block->deepest);
    if (status == CST_OK)
        status = stands_alone ? sweep_leaves(worker, sweep, block, core)
                              : sweep_up_to_root(worker, block, core, &outcome->graft);

    /* The outcome takes the findings, and the sweep gets its emptied list to fill next. */
    byte_vector found = sweep->found;
    sweep->found = outcome->found;
    sweep->found.count = 0;
    outcome->found = found;
    /*
     * A block that is about as deep as it is large is one huge run. Others may need that depth
     * again.
     */
    if (block->count > sweep->max_depth / 2)
        sweep_trim(sweep);
    return status;
}

/*
 * Whether a worker sweeps a subtree's core. It does not if the answer cannot sift, if one thread
 * has only a few blocks, or if the findings of a huge one would all have to wait in memory.
 */
static bool is_swept_aside(const struct sweep *sweep, const struct sorted_block *block)
{
    const struct sweep_plan *plan = sweep->plan;
    const struct order *order = &sweep->tree->order;
    const struct tuning *tuning = order->text->tuning;
    if (plan->keep_leaves)
        return true;
    bool has_few_blocks = order->strands.length / 4 <= tuning->bucket_leaves;
    return plan->sift && !(order->threads == 1 && has_few_blocks) &&
           !(plan->finds_much && block->count > tuning->most_held);
}

cst_status work_on_block(struct worker *worker, const struct sorted_block *block,
                         struct outcome *outcome)
{
    outcome->core = (struct range){block->count, block->count};
    if (block->is_subtree)
        return is_swept_aside(&worker->sweep, block) ? sweep_core(worker, block, outcome) : CST_OK;
    struct range all = {0, block->count};
    return unpack_for_tree(worker->sweep.tree, &outcome->leaves, block, all) ? CST_OK
                                                                             : CST_NO_MEMORY;
}
