/*
 * The main sweep takes the blocks of the order, with what the workers have made of them
 * (side_sweeps.h). It grafts each core on, and so makes the nodes above the subtrees. It also
 * sweeps the few leaves before and after a core, and all leaves of a block that no worker has
 * swept.
 *
 * The lcp of a subtree's last leaf with the next is known only when the next block comes. Until
 * then that leaf, or the graft that ends with it, is *held*.
 */
#include "tree/traversal.h"

#include "tree/side_sweeps.h"

enum {
    /*
     * The more passes, the less memory a walk takes. Answers that need much for other ends get
     * more.
     */
    PASSES = 16,
    PASSES_FOR_MUCH = 24,    /* many findings, or leaves that are kept */
    PASSES_FOR_MAXIMAL = 48, /* maximal repeats, for which more outcomes may wait */
    PASSES_FOR_INDEX = 48,   /* a suffix array */

    /* The outcomes that may wait for their turn, for each thread. */
    SLOTS_FOR_MUCH = 4,
    SLOTS_FOR_MAXIMAL = 16,
    SLOTS_FOR_LITTLE = 256
};

enum held {
    HOLDS_NOTHING,
    HOLDS_LEAF,
    HOLDS_GRAFT
};

struct traversal {
    struct tree *tree;
    const struct sweep_plan *plan;
    struct worker *workers;   /* by thread; the calling thread's is idle while it takes a block */
    struct outcome *outcomes; /* by slot */
    enum held held;
    leaf_bits last_leaf;
    bool has_ended;
    struct sweep main;
};

static cst_status work(void *context, const struct sorted_block *block)
{
    const struct traversal *traversal = context;
    return work_on_block(&traversal->workers[block->thread], block,
                         &traversal->outcomes[block->slot]);
}

/* Gives the main sweep the held leaf or graft, if there is one, now that its lcp is known. */
static cst_status release_held(struct traversal *traversal, uint32_t lcp_next)
{
    enum held held = traversal->held;
    traversal->held = HOLDS_NOTHING;
    if (held == HOLDS_NOTHING)
        return CST_OK;
    if (held == HOLDS_GRAFT)
        return sweep_past_graft(&traversal->main,
                                lcp_next < traversal->tree->needs.least_length ? 0 : lcp_next);
    return sweep_one_leaf(traversal->workers, &traversal->main, traversal->last_leaf, lcp_next);
}

/* Lets the answer take a core's findings, and gives its graft to the main sweep. */
static cst_status take_core(struct traversal *traversal, const struct sorted_block *block,
                            struct outcome *outcome)
{
    const struct sweep_plan *plan = traversal->plan;
    byte_vector *found = &outcome->found;
    cst_status status =
        found->count ? plan->take(plan->context, found->items, found->count) : CST_OK;
    if (!plan->finds_much) {
        free(found->items);
        *found = (byte_vector){0};
    }
    if (status != CST_OK || !outcome->has_graft)
        return status;
    traversal->held = HOLDS_GRAFT;
    status = sweep_graft(&traversal->main, &outcome->graft);
    if (status == CST_OK && outcome->core.to < block->count)
        status = release_held(traversal, lcp_after(block, outcome->core.to - 1));
    return status;
}

/*
 * Gives the main sweep a subtree: the leaves before its core, the core, and the leaves after it.
 * Whichever comes last is held.
 */
static cst_status take_subtree(struct traversal *traversal, const struct sorted_block *block,
                               struct outcome *outcome)
{
    struct sweep *main = &traversal->main;
    struct range rest = {0, block->count - 1}; /* the leaves after the core, but the last */
    cst_status status = CST_OK;
    if (outcome->core.from < block->count) {
        status =
            sweep_leaves(traversal->workers, main, block, (struct range){0, outcome->core.from});
        if (status == CST_OK)
            status = take_core(traversal, block, outcome);
        rest.from = outcome->core.to;
    }
    if (status != CST_OK || rest.from == block->count)
        return status;
    traversal->held = HOLDS_LEAF;
    traversal->last_leaf = block->leaves[rest.to];
    return sweep_leaves(traversal->workers, main, block, rest);
}

/*
 * Starts the main sweep afresh before a subtree that shares nothing with the leaves so far, unless
 * those are too few to repay it. The memory that the runs of one symbol took can then go, and the
 * ranks, which have 32 bits, count from 0 again.
 */
static cst_status restart_if_due(struct sweep *main, const struct sorted_block *next,
                                 uint32_t lcp_before)
{
    uint32_t least = main->tree->order.text->tuning->least_pass;
    if (lcp_before > 0 || main->rank == 0 || (uint64_t)main->rank + next->count < least)
        return CST_OK;
    sweep_trim(main);
    return sweep_begin(main, UINT32_MAX);
}

static cst_status take(void *context, const struct sorted_block *block, uint32_t lcp_before)
{
    struct traversal *traversal = context;
    struct sweep *main = &traversal->main;
    struct outcome *outcome = &traversal->outcomes[block->slot];
    cst_status status = release_held(traversal, lcp_before);
    traversal->has_ended = block->count == 0;
    if (status != CST_OK || traversal->has_ended)
        return status;
    if (block->is_subtree) {
        status = restart_if_due(main, block, lcp_before);
        return status == CST_OK ? take_subtree(traversal, block, outcome) : status;
    }
    main->has_places = true;
    main->first_place = block->place - main->rank;
    return sweep_unpacked(main, &outcome->leaves);
}

/* Gives the answer the leaves to keep. At the end, the sweep first makes room for them. */
static cst_status keep_leaves(void *context, struct held_leaves leaves)
{
    struct traversal *traversal = context;
    if (traversal->has_ended) {
        sweep_free(&traversal->main);
        marks_free(&traversal->tree->marks);
    }
    return traversal->plan->keep_leaves(traversal->plan->context, leaves);
}

static unsigned count_passes(const struct tree *tree, const struct sweep_plan *plan)
{
    if (tree->needs.index)
        return PASSES_FOR_INDEX;
    if (plan->finds_much && plan->scope.only_maximal)
        return PASSES_FOR_MAXIMAL;
    return plan->keep_leaves || plan->finds_much ? PASSES_FOR_MUCH : PASSES;
}

/*
 * Returns how many outcomes of each thread may wait for their turn. The more, the less a large
 * block holds the other threads up.
 */
static unsigned slots_for(const struct sweep_plan *plan)
{
    if (!plan->finds_much)
        return SLOTS_FOR_LITTLE;
    return plan->scope.only_maximal ? SLOTS_FOR_MAXIMAL : SLOTS_FOR_MUCH;
}

static cst_status sweep_order(struct traversal *traversal, const struct order_request *request)
{
    struct order *order = &traversal->tree->order;
    const struct sweep_plan *plan = traversal->plan;
    for (unsigned thread = 0; thread < order->threads; thread++)
        worker_open(&traversal->workers[thread], plan, traversal->tree);
    sweep_open(&traversal->main, plan, traversal->tree, true);

    struct order_visitor visitor = {work, take, plan->keep_leaves ? keep_leaves : NULL, traversal};
    cst_status status = sweep_begin(&traversal->main, UINT32_MAX);
    if (status == CST_OK)
        status = order_walk(order, request, &visitor);

    sweep_free(&traversal->main);
    for (unsigned thread = 0; thread < order->threads; thread++)
        worker_free(&traversal->workers[thread]);
    for (unsigned slot = 0; slot < request->slots; slot++)
        outcome_free(&traversal->outcomes[slot]);
    return status;
}

cst_status traverse_tree(struct tree *tree, const struct sweep_plan *plan)
{
    assert(tree->needs.least_length == least_relevant_length(plan->scope));
    struct order_request request = {.scope = plan->scope,
                                    .marked = tree->marks.lists.occupied,
                                    .only_marked = plan->only_marked,
                                    .passes = count_passes(tree, plan),
                                    .slots = count_slots(&tree->order, slots_for(plan)),
                                    .small_blocks = plan->finds_much,
                                    .phase = "sweep"};
    struct traversal traversal; /* no initializer: a short read cannot afford to clear the sweep */
    memset(&traversal, 0, offsetof(struct traversal, main));
    traversal.tree = tree;
    traversal.plan = plan;
    traversal.workers = new_array(tree->order.threads, sizeof *traversal.workers);
    traversal.outcomes = new_zeroed_array(request.slots, sizeof *traversal.outcomes);
    cst_status status =
        traversal.workers && traversal.outcomes ? sweep_order(&traversal, &request) : CST_NO_MEMORY;
    free(traversal.workers);
    free(traversal.outcomes);
    return status;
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
