#include "tree/side_sweeps.h"

#include "order/buckets/passes.h"

enum {
    SIDE_BLOCK_LEAVES = 1 << 11
};

void worker_open(struct worker *worker, const struct sweep *main, const struct leaf_source *source,
                 const struct buckets *buckets, struct sorting *sorting)
{
    worker->source = source;
    worker->buckets = buckets;
    worker->sorter = (struct bucket_sorter){sorting, .ties.matcher.strands = source->strands};
    worker->block = (struct leaf_block){0};
    sweep_open(&worker->sweep, main->plan, main->tree, false);
}

void worker_free(struct worker *worker)
{
    bucket_sorter_free(&worker->sorter);
    leaf_block_free(&worker->block);
    sweep_free(&worker->sweep);
}

cst_status sweep_leaves(struct worker *worker, struct sweep *sweep, struct leaf_words leaves)
{
    cst_status status = CST_OK;
    while (status == CST_OK && leaves.count > 0) {
        struct leaf_words some = leaves;
        if (leaves.count > SIDE_BLOCK_LEAVES)
            some = (struct leaf_words){leaves.words, SIDE_BLOCK_LEAVES, AS_STORED};
        if (!unpack_leaves(&worker->block, worker->source, &worker->sorter.ties.matcher, some))
            return CST_NO_MEMORY;
        status = sweep_block(sweep, &worker->block);
        leaves.words += some.count;
        leaves.count -= some.count;
    }
    return status;
}

/*
 * Drops the leaves without marks. The lcp of two that become neighbours is the least between them.
 */
static void drop_unmarked(struct bucket *bucket)
{
    uint32_t kept = 0;
    uint32_t lcp = 0;
    for (uint32_t k = 0; k < bucket->count; k++) {
        suffix_word leaf = bucket->words[k];
        if (is_marked(leaf)) {
            if (kept > 0)
                bucket->words[kept - 1] = as_leaf(bucket->words[kept - 1], lcp);
            bucket->words[kept++] = leaf;
            lcp = UINT32_MAX;
        }
        lcp = MIN(lcp, lcp_next_of(leaf));
    }
    bucket->count = kept;
}

/* Returns the largest range of leaves that share the bucket's depth. */
static struct range find_core(struct bucket bucket)
{
    struct range core = {0, 0};
    struct range sharing = {0, 0};
    for (uint32_t k = 0; k < bucket.count; k++) {
        if (lcp_next_of(bucket.words[k]) >= bucket.prefix.depth)
            continue;
        sharing = (struct range){sharing.to, k + 1};
        if (sharing.to - sharing.from > core.to - core.from)
            core = sharing;
    }
    assert(sharing.to == bucket.count); /* the last leaf has an lcp of 0 */
    return core;
}

/* Sweeps all of a core but the edge above its root, which becomes the graft. */
static cst_status sweep_up_to_root(struct worker *worker, struct leaf_words core,
                                   struct graft *graft)
{
    struct sweep *sweep = &worker->sweep;
    core.count--;
    cst_status status = sweep_leaves(worker, sweep, core);
    if (status != CST_OK)
        return status;
    struct leaf_words last = {core.words + core.count, 1, root_depth(sweep)};
    status = sweep_leaves(worker, sweep, last);
    return status == CST_OK ? cut_graft(sweep, graft) : status;
}

static cst_status sweep_core(struct worker *worker, struct outcome *outcome)
{
    struct bucket bucket = outcome->bucket;
    bool stands_alone = bucket.prefix.shared_outside < MAX(worker->source->least_length, 1);
    struct range core = stands_alone ? (struct range){0, bucket.count} : find_core(bucket);
    if (core.to - core.from < 2)
        return CST_OK;
    outcome->core = core;
    outcome->has_graft = !stands_alone;

    struct sweep *sweep = &worker->sweep;
    sweep->has_places = true;
    sweep->first_place = (uint32_t)(bucket.words - worker->buckets->words) + core.from;
    uint32_t deepest = worker->sorter.ties.deepest;
    cst_status status = sweep_begin(sweep, deepest < MAX_LCP ? deepest : UINT32_MAX);
    struct leaf_words leaves = {bucket.words + core.from, core.to - core.from, AS_STORED};
    if (status == CST_OK)
        status = stands_alone ? sweep_leaves(worker, sweep, leaves)
                              : sweep_up_to_root(worker, leaves, &outcome->graft);

    /* The outcome takes the findings, and the sweep gets its emptied list to fill next. */
    byte_vector found = sweep->found;
    sweep->found = outcome->found;
    outcome->found = found;
    /*
     * A bucket that is about as deep as it is large is one huge run. Others may need that depth
     * again.
     */
    if (bucket.count > sweep->max_depth / 2)
        sweep_trim(sweep);
    return status;
}

/*
 * Whether a worker sweeps a bucket's core. It does not if the answer cannot sift, if there is
 * nothing to gain, or if the findings of a huge bucket would all have to wait in memory.
 */
static bool is_swept_aside(const struct worker *worker, struct bucket bucket)
{
    const struct sweep_plan *plan = worker->sweep.plan;
    const struct tree *tree = worker->sweep.tree;
    if (plan->keep_leaves)
        return true;
    return plan->sift && (worker->buckets->prefix_bits > 2 || tree->threads > 1) &&
           !(plan->finds_much && bucket.count > tree->text->tuning->most_held);
}

void work_on_bucket(struct worker *worker, uint32_t number, struct outcome *outcome)
{
    struct bucket *bucket = &outcome->bucket;
    *bucket = bucket_at(worker->buckets, number);
    outcome->end_rank = bucket->rank + bucket->count;
    enum sort_result result = bucket->count ? sort_bucket(&worker->sorter, bucket) : SORTED;
    outcome->too_repetitive = result == TOO_REPETITIVE;
    outcome->status = result == SORT_NO_MEMORY ? CST_NO_MEMORY : CST_OK;
    if (result != SORTED)
        return;

    const struct tree *tree = worker->sweep.tree;
    if (tree->needs.index)
        for (uint32_t k = 0; k < bucket->count; k++)
            tree->sorted[bucket->rank + k] = (uint32_t)start_of(bucket->words[k]);
    if (worker->sweep.plan->only_marked)
        drop_unmarked(bucket);
    outcome->core = (struct range){bucket->count, bucket->count};
    if (is_swept_aside(worker, *bucket))
        outcome->status = sweep_core(worker, outcome);
}
