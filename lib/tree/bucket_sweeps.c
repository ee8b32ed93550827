/*
 * The suffixes that share a bucket's prefix are one subtree, its *core*. A worker sorts the bucket
 * and sweeps the core while it is in the cache, and leaves an *outcome*: the answer's findings
 * there, and the core's root as a graft.
 *
 * The main sweep takes the outcomes in order. It grafts each core on, and so makes the nodes above
 * the buckets. It also sweeps the few leaves before and after a core, which meet a break within the
 * prefix, and all leaves of a bucket that no worker has swept. If the scope has no node above the
 * buckets, each one *stands alone*, and needs no graft.
 *
 * The lcp of a bucket's last leaf with the next is known only when the next bucket comes. Until
 * then that leaf, or the graft that ends with it, is *held*.
 *
 * Both sorters put the buckets in the same order, so the suffix array can take over between any
 * two.
 */
#include "tree/bucket_sweeps.h"

#include "buckets/bucket_sort.h"
#include "buckets/passes.h"

enum {
    /*
     * The more passes, the less memory the words take. Answers that need much for other ends get
     * more.
     */
    PASSES = 16,
    PASSES_FOR_MUCH = 24,    /* many findings, or leaves that are kept */
    PASSES_FOR_MAXIMAL = 48, /* maximal repeats, for which more outcomes may wait */
    PASSES_FOR_INDEX = 48,   /* a suffix array */

    /* The outcomes that may wait for their turn, for each thread. */
    SLOTS_FOR_MUCH = 4,
    SLOTS_FOR_MAXIMAL = 16,
    SLOTS_FOR_LITTLE = 256,

    SIDE_BLOCK_LEAVES = 1 << 11,
    BUDGET_FOR_LONG_TEXT = 8, /* times the tuning's */
    MOST_THREADS_PAID = 8
};

struct worker {
    struct bucket_sorter sorter;
    struct leaf_block block;
    struct sweep sweep;
};

/* What a worker has made of a bucket. */
struct outcome {
    cst_status status;
    bool too_repetitive;
    struct bucket bucket;
    uint32_t end_rank;
    struct range core; /* the leaves that it has swept; empty at the bucket's end if none */
    bool has_graft;    /* false if the bucket stands alone */
    struct graft graft;
    byte_vector found;
};

enum held {
    HOLDS_NOTHING,
    HOLDS_LEAF,
    HOLDS_GRAFT
};

struct bucket_sweeps {
    struct tree *tree;
    const struct sweep_plan *plan;
    struct leaf_source source;
    struct buckets buckets;
    struct sorting sorting;
    struct worker *workers;
    struct outcome *outcomes;
    unsigned slots;

    struct sweep *main;
    enum held held;
    suffix_word last_leaf;
    bool is_refused;
    uint32_t refused; /* the first bucket that was too repetitive */
};

static cst_status sweep_leaves(const struct bucket_sweeps *sweeps, struct sweep *sweep,
                               struct leaf_block *block, const suffix_word *leaves, uint32_t count)
{
    cst_status status = CST_OK;
    for (uint32_t done = 0; status == CST_OK && done < count; done += block->count)
        status = unpack_leaves(block, &sweeps->source, leaves + done,
                               MIN(count - done, SIDE_BLOCK_LEAVES))
                     ? sweep_block(sweep, block)
                     : CST_NO_MEMORY;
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
        if (lcp_next_of(bucket.words[k]) >= bucket.depth)
            continue;
        sharing = (struct range){sharing.to, k + 1};
        if (sharing.to - sharing.from > core.to - core.from)
            core = sharing;
    }
    assert(sharing.to == bucket.count); /* the last leaf has an lcp of 0 */
    return core;
}

/* Sweeps all of a core but the edge above its root, which becomes the graft. */
static cst_status sweep_up_to_root(const struct bucket_sweeps *sweeps, struct worker *worker,
                                   const suffix_word *leaves, uint32_t count, struct graft *graft)
{
    struct sweep *sweep = &worker->sweep;
    cst_status status = sweep_leaves(sweeps, sweep, &worker->block, leaves, count - 1);
    if (status != CST_OK)
        return status;
    suffix_word last = as_leaf(leaves[count - 1], root_depth(sweep));
    status = sweep_leaves(sweeps, sweep, &worker->block, &last, 1);
    return status == CST_OK ? cut_graft(sweep, graft) : status;
}

static cst_status sweep_core(const struct bucket_sweeps *sweeps, struct worker *worker,
                             struct outcome *outcome)
{
    struct bucket bucket = outcome->bucket;
    bool stands_alone = bucket.depth <= MAX(sweeps->source.least_length, 1);
    struct range core = stands_alone ? (struct range){0, bucket.count} : find_core(bucket);
    if (core.to - core.from < 2)
        return CST_OK;
    outcome->core = core;
    outcome->has_graft = !stands_alone;

    struct sweep *sweep = &worker->sweep;
    sweep->has_places = true;
    sweep->first_place = (uint32_t)(bucket.words - sweeps->buckets.words) + core.from;
    cst_status status = sweep_begin(sweep, worker->sorter.ties.deepest);
    const suffix_word *leaves = bucket.words + core.from;
    if (status == CST_OK && stands_alone)
        status = sweep_leaves(sweeps, sweep, &worker->block, leaves, core.to - core.from);
    else if (status == CST_OK)
        status = sweep_up_to_root(sweeps, worker, leaves, core.to - core.from, &outcome->graft);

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
static bool is_swept_aside(const struct bucket_sweeps *sweeps, struct bucket bucket)
{
    const struct sweep_plan *plan = sweeps->plan;
    if (plan->keep_leaves)
        return true;
    return plan->sift && (sweeps->buckets.depth > 1 || sweeps->tree->threads > 1) &&
           !(plan->finds_much && bucket.count > sweeps->tree->text->tuning->most_held);
}

static void work_on_bucket(void *context, size_t number, unsigned worker_number)
{
    const struct bucket_sweeps *sweeps = context;
    struct worker *worker = &sweeps->workers[worker_number];
    struct outcome *outcome = &sweeps->outcomes[number % sweeps->slots];
    struct bucket *bucket = &outcome->bucket;
    *bucket = bucket_at(&sweeps->buckets, sweeps->buckets.pass.from + (uint32_t)number);
    outcome->end_rank = bucket->rank + bucket->count;
    enum sort_result result = bucket->count ? sort_bucket(&worker->sorter, bucket) : SORTED;
    outcome->too_repetitive = result == TOO_REPETITIVE;
    outcome->status = result == SORT_NO_MEMORY ? CST_NO_MEMORY : CST_OK;
    if (result != SORTED)
        return;

    for (uint32_t k = 0; sweeps->tree->needs.index && k < bucket->count; k++)
        sweeps->tree->sorted[bucket->rank + k] = start_of(bucket->words[k]);
    if (sweeps->plan->only_marked)
        drop_unmarked(bucket);
    outcome->core = (struct range){bucket->count, bucket->count};
    if (is_swept_aside(sweeps, *bucket))
        outcome->status = sweep_core(sweeps, worker, outcome);
}

/* Gives leaves to the main sweep. The calling thread is worker 0, whose block is free meanwhile. */
static cst_status feed_main_sweep(struct bucket_sweeps *sweeps, const suffix_word *leaves,
                                  uint32_t count)
{
    return sweep_leaves(sweeps, sweeps->main, &sweeps->workers[0].block, leaves, count);
}

/* Gives the main sweep the held leaf or graft, if there is one, now that its lcp is known. */
static cst_status release_held(struct bucket_sweeps *sweeps, uint32_t lcp_next)
{
    enum held held = sweeps->held;
    sweeps->held = HOLDS_NOTHING;
    if (held == HOLDS_NOTHING)
        return CST_OK;
    if (held == HOLDS_GRAFT)
        return sweep_past_graft(sweeps->main,
                                lcp_next < sweeps->source.least_length ? 0 : lcp_next);
    suffix_word leaf = as_leaf(sweeps->last_leaf, lcp_next);
    return feed_main_sweep(sweeps, &leaf, 1);
}

/*
 * Releases what is held, given the start of the next leaf. That is in another bucket, so their lcp
 * is a few symbols at most, and is found by comparing bytes.
 */
static cst_status release_held_before(struct bucket_sweeps *sweeps, uint32_t next)
{
    if (sweeps->held == HOLDS_NOTHING)
        return CST_OK;
    const struct tree *tree = sweeps->tree;
    uint32_t last = start_of(sweeps->last_leaf);
    uint32_t room = MIN(stretch_end(&tree->barriers, last) - last, tree->text->length - next);
    const struct string *string = &tree->suffixes.string;
    cst_status status = release_held(sweeps, match_forward(string, last, next, room));
    if (status != CST_OK || string->bytes[last] == string->bytes[next])
        return status;
    /* Only the root is open, so the memory that the runs of one symbol took can go. */
    sweep_trim(sweeps->main);
    return sweep_begin(sweeps->main, UINT32_MAX);
}

/* Lets the answer take a core's findings, and gives its graft to the main sweep. */
static cst_status take_core(struct bucket_sweeps *sweeps, struct outcome *outcome)
{
    const struct sweep_plan *plan = sweeps->plan;
    byte_vector *found = &outcome->found;
    cst_status status =
        found->count ? plan->take(plan->context, found->items, found->count) : CST_OK;
    found->count = 0;
    if (!plan->finds_much) {
        free(found->items);
        *found = (byte_vector){0};
    }
    if (status != CST_OK || !outcome->has_graft)
        return status;
    sweeps->held = HOLDS_GRAFT;
    status = sweep_graft(sweeps->main, &outcome->graft);
    if (status == CST_OK && outcome->core.to < outcome->bucket.count)
        status = release_held(sweeps, lcp_next_of(outcome->bucket.words[outcome->core.to - 1]));
    return status;
}

/*
 * Gives the main sweep a bucket: the leaves before its core, the core, and the leaves after it.
 * Whichever comes last is held.
 */
static cst_status take_bucket(struct bucket_sweeps *sweeps, struct outcome *outcome)
{
    const suffix_word *leaves = outcome->bucket.words;
    uint32_t count = outcome->bucket.count;
    uint32_t rest = 0; /* the first leaf after the core */
    cst_status status = release_held_before(sweeps, start_of(leaves[0]));
    sweeps->last_leaf = leaves[count - 1];
    if (status == CST_OK && outcome->core.from < count) {
        status = feed_main_sweep(sweeps, leaves, outcome->core.from);
        if (status == CST_OK)
            status = take_core(sweeps, outcome);
        rest = outcome->core.to;
    }
    if (status != CST_OK || rest == count)
        return status;
    sweeps->held = HOLDS_LEAF;
    return feed_main_sweep(sweeps, leaves + rest, count - rest - 1);
}

static cst_status take_outcome(void *context, size_t number)
{
    struct bucket_sweeps *sweeps = context;
    struct outcome *outcome = &sweeps->outcomes[number % sweeps->slots];
    if (outcome->too_repetitive) {
        sweeps->refused = sweeps->buckets.pass.from + (uint32_t)number;
        sweeps->is_refused = true;
        return CST_STOPPED;
    }
    if (outcome->end_rank > 0)
        note_swept(sweeps->tree->text, outcome->end_rank, suffixes_in_all(&sweeps->buckets));
    if (outcome->status != CST_OK || outcome->bucket.count == 0)
        return outcome->status;
    return take_bucket(sweeps, outcome);
}

static cst_status sweep_pass(struct bucket_sweeps *sweeps)
{
    if (!fill_next_pass(&sweeps->buckets) || !begin_pass(&sweeps->sorting, &sweeps->buckets))
        return CST_NO_MEMORY;
    struct pipeline pass = {sweeps->buckets.pass.to - sweeps->buckets.pass.from, sweeps->slots,
                            work_on_bucket, take_outcome, sweeps};
    cst_status status = run_pipeline(&pass, sweeps->tree->threads);
    if (status != CST_OK && !sweeps->is_refused)
        return status;

    /* Even a pass that is given up has been swept up to the refused bucket. */
    const struct sweep_plan *plan = sweeps->plan;
    struct sorted_leaves leaves = {.words = sweeps->buckets.words};
    status = plan->keep_leaves ? plan->keep_leaves(plan->context, leaves) : CST_OK;
    if (status == CST_OK && !sweeps->is_refused && !end_pass(&sweeps->sorting, &sweeps->buckets))
        status = CST_NO_MEMORY;
    return status;
}

static unsigned passes_for(const struct bucket_sweeps *sweeps)
{
    if (sweeps->tree->needs.index)
        return PASSES_FOR_INDEX;
    const struct sweep_plan *plan = sweeps->plan;
    if (plan->finds_much && plan->scope.only_maximal)
        return PASSES_FOR_MAXIMAL;
    return plan->keep_leaves || plan->finds_much ? PASSES_FOR_MUCH : PASSES;
}

/*
 * Returns how many outcomes of each thread may wait for their turn. The more, the less a large
 * bucket holds the other threads up.
 */
static unsigned slots_for(const struct sweep_plan *plan)
{
    if (!plan->finds_much)
        return SLOTS_FOR_LITTLE;
    return plan->scope.only_maximal ? SLOTS_FOR_MAXIMAL : SLOTS_FOR_MUCH;
}

/*
 * Returns the rounds a suffix at which the suffix array is as fast. It is sorted on one thread, so
 * each thread for the buckets adds half. A long text has no other way, and whether it is refused
 * must not depend on the threads.
 */
static uint32_t work_per_suffix(const struct tree *tree)
{
    uint32_t tuned = tree->text->tuning->work_per_suffix;
    if (is_long(tree->text))
        return tuned * BUDGET_FOR_LONG_TEXT;
    return tuned + tuned * MIN(tree->threads, MOST_THREADS_PAID) / 2;
}

static bool open_sweeps(struct bucket_sweeps *sweeps)
{
    const struct tree *tree = sweeps->tree;
    sweeps->workers = new_array(tree->threads, sizeof *sweeps->workers);
    for (unsigned number = 0; sweeps->workers && number < tree->threads; number++) {
        struct worker *worker = &sweeps->workers[number];
        worker->sorter =
            (struct bucket_sorter){&sweeps->sorting, .ties.matcher.packed = &tree->packed};
        worker->block = (struct leaf_block){0};
        sweep_open(&worker->sweep, sweeps->plan, tree, false);
    }
    unsigned slots = tree->threads * slots_for(sweeps->plan);
    sweeps->slots = tree->threads > 1 ? MIN(slots, MAX_SLOTS) : 1;
    sweeps->outcomes = new_zeroed_array(sweeps->slots, sizeof *sweeps->outcomes);

    sweeps->sorting.scope = sweeps->plan->scope;
    sweeps->sorting.work_per_suffix = work_per_suffix(tree);
    sweeps->buckets = (struct buckets){.packed = &tree->packed,
                                       .marked = tree->marks.lists.occupied,
                                       .barriers = &tree->barriers,
                                       .least_length = tree->needs.least_length,
                                       .passes = passes_for(sweeps)};
    return buckets_open(&sweeps->buckets, tree->threads) && sweeps->workers && sweeps->outcomes;
}

static void free_workers(struct bucket_sweeps *sweeps)
{
    for (unsigned number = 0; sweeps->workers && number < sweeps->tree->threads; number++) {
        bucket_sorter_free(&sweeps->workers[number].sorter);
        leaf_block_free(&sweeps->workers[number].block);
        sweep_free(&sweeps->workers[number].sweep);
    }
    for (unsigned slot = 0; sweeps->outcomes && slot < sweeps->slots; slot++) {
        free(sweeps->outcomes[slot].graft.marks.items);
        free(sweeps->outcomes[slot].found.items);
    }
    free(sweeps->workers);
    free(sweeps->outcomes);
    sorting_free(&sweeps->sorting);
    buckets_free(&sweeps->buckets);
}

/* Makes the suffix array after all, and finds the rank in it at which the refused bucket starts. */
static cst_status change_sorter(struct bucket_sweeps *sweeps, uint32_t *next_rank)
{
    struct tree *tree = sweeps->tree;
    report_phase(tree->text, "buckets", "given up, as their ties cost more than a suffix array");
    *next_rank = rank_in_suffix_array(&sweeps->buckets, sweeps->refused);
    sorting_free(&sweeps->sorting);
    buckets_free(&sweeps->buckets);
    sweeps->buckets = (struct buckets){0};
    cst_status status = tree_change_sorter(tree);
    if (status != CST_OK)
        return status;
    return release_held_before(sweeps, tree->suffixes.order[*next_rank]);
}

cst_status sweep_buckets(struct tree *tree, struct sweep *main, uint32_t *next_rank)
{
    struct bucket_sweeps sweeps = {tree, main->plan, tree_leaves(tree), .main = main};
    /* The buckets end each lcp at a barrier, except for an index, whose text is packed unmasked. */
    if (!tree->needs.index)
        sweeps.source.barriers = NULL;
    cst_status status = open_sweeps(&sweeps) ? CST_OK : CST_NO_MEMORY;
    while (status == CST_OK && !sweeps.is_refused && has_next_pass(&sweeps.buckets))
        status = sweep_pass(&sweeps);
    if (status == CST_OK)
        status = sweeps.is_refused ? change_sorter(&sweeps, next_rank) : release_held(&sweeps, 0);
    if (status == CST_OK && !sweeps.is_refused)
        report_phase(tree->text, "buckets", way_of_sorting(&sweeps.sorting));
    free_workers(&sweeps);
    return status;
}
