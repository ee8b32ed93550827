/*
 * The suffix array and the common prefixes of its neighbours are the suffix tree: a stack holds
 * the branching nodes above the current leaf, and a node closes when the common prefix falls below
 * its depth. Halves of squares are not on the stack. They appear when the edge that holds them
 * closes, from the pending marks.
 *
 * In real text few nodes have overlapping occurrences. So the stack holds no sums: a node with such
 * pairs adds its sums to those pending at its parent's depth, and any other costs one comparison.
 */
#include "tree/sweep.h"

enum {
    BATCH = 256,
    MARKS_AHEAD = 8,
    SPARE_STACK = 2 * BLOCK_LEAVES
};

/* A range of leaves, from `rank` to the current one, and their common prefix. */
struct subtree {
    uint32_t depth;
    uint32_t rank;
    uint32_t first, last; /* occurrence */
};

struct sweep {
    const struct tree *tree;
    struct sweep_plan plan;
    VECTOR(struct subtree) stack; /* starts with the root */
    struct pending pending;
    cst_status status;
    size_t closed_count;
    cst_node closed[BATCH];
};

void deliver_marks(void *context, struct mark mark, uint32_t slot, uint32_t position,
                   struct pending *pending)
{
    (void)context, (void)slot;
    cst_repetition run = mark.group->longest;
    if (mark.weight > 0) {
        struct overlap_sums lower = {mark.weight, mark.weight * run.period};
        struct overlap_sums upper = {-lower.pairs, -lower.gaps};
        pending_add(pending, lower_mark_depth(run, position), lower);
        pending_add(pending, run.period, upper);
    }
    uint32_t half = last_square_half(run, position);
    if (half > 0)
        pending_flag(pending, half);
}

static void flush(struct sweep *sweep)
{
    if (sweep->status == CST_OK && sweep->closed_count > 0)
        sweep->status =
            sweep->plan.consume(sweep->plan.context, sweep->closed, sweep->closed_count);
    sweep->closed_count = 0;
}

static inline void emit(struct sweep *sweep, cst_node node)
{
    sweep->closed[sweep->closed_count++] = node;
    if (sweep->closed_count == BATCH)
        flush(sweep);
}

/* Emits a node, with the marks of its subtree, and then the halves of squares on its edge. */
static void emit_marked_edge(struct sweep *sweep, cst_node node)
{
    struct pending *pending = &sweep->pending;
    struct overlap_sums sums = {0};
    uint32_t edge_top = node.parent_length;
    do {
        if (pending->depths.deepest == node.length && pending_take_deepest(pending, &sums))
            node.kind |= CST_SQUARE;
        node.parent_length = MAX(edge_top, pending->depths.deepest);
        node.nov = node.occurrences - sums.pairs;
        node.coverage = sums.gaps + node.nov * node.length;
        emit(sweep, node);
        node.length = node.parent_length;
        node.kind = 0;
    } while (node.length > edge_top);
    if (sums.pairs > 0)
        pending_add(pending, edge_top, sums);
}

/* Returns whether the edge had marks. */
static inline bool emit_edge(struct sweep *sweep, struct subtree below, uint32_t end_rank,
                             uint32_t parent_depth, uint32_t kind)
{
    uint32_t occurrences = end_rank - below.rank;
    cst_node node = {.start = below.first,
                     .last_start = below.last,
                     .length = below.depth,
                     .parent_length = parent_depth,
                     .occurrences = occurrences,
                     .nov = occurrences,
                     .coverage = occurrences * below.depth,
                     .kind = kind};
    bool marked = sweep->pending.depths.deepest > parent_depth;
    if (marked)
        emit_marked_edge(sweep, node);
    else
        emit(sweep, node);
    return marked;
}

/* Periodic text stacks millions of nodes. As they close, a consumer may want their memory. */
static struct subtree *release_stack(struct sweep *sweep, struct subtree *top)
{
    size_t top_index = (size_t)(top - sweep->stack.items);
    if (sweep->stack.capacity <= 2 * (top_index + SPARE_STACK))
        return top;
    shrink_array(&sweep->stack.items, &sweep->stack.capacity, top_index + SPARE_STACK, sizeof *top);
    return sweep->stack.items + top_index;
}

/* On periodic text every leaf has marks, and their depths lie anywhere in memory. */
static void prefetch_depth(const struct sweep *sweep, const struct leaf_block *block,
                           const struct leaf_entry *filed)
{
    uint32_t depth = lower_mark_depth(mark_of(&sweep->tree->marks, filed->entry).group->longest,
                                      block->starts[filed->leaf]);
    __builtin_prefetch(&sweep->pending.sums[depth]);
    __builtin_prefetch(&sweep->pending.depths.levels[0][depth / 64]);
    __builtin_prefetch(&sweep->pending.flagged[depth / 64]);
    if (sweep->plan.foresee)
        sweep->plan.foresee(sweep->plan.context, filed->slot, depth);
}

static void deliver(struct sweep *sweep, const struct leaf_block *block,
                    const struct leaf_entry *filed)
{
    if (block->entries.items + block->entries.count - filed > MARKS_AHEAD)
        prefetch_depth(sweep, block, filed + MARKS_AHEAD);
    if (sweep->plan.deliver)
        flush(sweep);
    mark_deliverer *deliverer = sweep->plan.deliver ? sweep->plan.deliver : deliver_marks;
    deliverer(sweep->plan.context, mark_of(&sweep->tree->marks, filed->entry), filed->slot,
              block->starts[filed->leaf], &sweep->pending);
}

/* Passes one leaf, and returns the new top of the stack. */
static inline struct subtree *pass_leaf(struct sweep *sweep, struct subtree *top, uint32_t rank,
                                        uint32_t start, uint32_t with_next)
{
    struct subtree done = {.rank = rank, .first = start, .last = start};
    if (sweep->plan.leaves) {
        /* A suffix that repeats ends at a branching node and has no edge of its own. */
        uint32_t parent_depth = MAX(top->depth, with_next);
        done.depth = stretch_end(&sweep->tree->barriers, start) - start;
        if (done.depth > parent_depth)
            emit_edge(sweep, done, rank + 1, parent_depth, CST_LEAF);
    }
    while (top->depth > with_next) {
        done = (struct subtree){top->depth, top->rank, MIN(top->first, done.first),
                                MAX(top->last, done.last)};
        top--;
        if (emit_edge(sweep, done, rank + 1, MAX(top->depth, with_next), CST_BRANCH))
            top = release_stack(sweep, top);
    }
    /* What is done joins the node at depth `with_next`: the top or, unpredictably, a new one. */
    top[1] = (struct subtree){with_next, done.rank, done.first, done.last};
    top += top->depth < with_next;
    top->first = MIN(top->first, done.first);
    top->last = MAX(top->last, done.last);
    return top;
}

static cst_status sweep_block(void *context, const struct leaf_block *block)
{
    struct sweep *sweep = context;
    if (!RESERVE(&sweep->stack, (size_t)block->count + 1))
        return CST_NO_MEMORY;
    struct subtree *top = &sweep->stack.items[sweep->stack.count - 1];
    const struct leaf_entry *next = block->entries.items;
    const uint32_t *starts = block->starts, *with_next = block->with_next;
    for (uint32_t k = 0, count = block->count, first_rank = block->first_rank; k < count; k++) {
        while (next->leaf == k)
            deliver(sweep, block, next++);
        top = pass_leaf(sweep, top, first_rank + k, starts[k], with_next[k]);
    }
    sweep->stack.count = (size_t)(top - sweep->stack.items) + 1;
    flush(sweep);
    return sweep->status;
}

cst_status sweep_tree(const struct tree *tree, struct sweep_plan plan)
{
    struct sweep sweep; /* no initializer: a short read cannot afford to clear the batch */
    memset(&sweep, 0, offsetof(struct sweep, closed));
    sweep.tree = tree;
    sweep.plan = plan;
    struct leaf_source leaves = tree_leaves(tree);
    cst_status status = CST_NO_MEMORY;
    if (pending_init(&sweep.pending, tree->marks.longest_run) &&
        PUSH(&sweep.stack, (struct subtree){0}))
        status = stream_leaves(&leaves, sweep_block, &sweep);
    pending_free(&sweep.pending);
    free(sweep.stack.items);
    return status;
}

cst_status sweep_text(const cst_text *text, const cst_options *options, struct sweep_plan plan)
{
    struct tree tree;
    cst_status status = tree_build(&tree, text, options, false);
    if (status == CST_OK)
        status = sweep_tree(&tree, plan);
    tree_free(&tree);
    return status;
}
