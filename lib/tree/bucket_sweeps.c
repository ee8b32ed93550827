/*
 * The suffixes that share a bucket's prefix are one subtree, its *core*. A thread sorts the bucket
 * and sweeps the core while it is in the cache. The main sweep then takes the buckets in order. It
 * grafts each core on, and so makes the nodes above the buckets. It also passes the few leaves
 * before and after a core, which meet a break within the prefix.
 *
 * What a bucket's last leaf has in common with the next is known only when the next bucket comes.
 * Until then that leaf, or the graft that ends with it, is *held*.
 *
 * Both sorters put the buckets in the same order, so the sorter can change between any two.
 */
#include "tree/bucket_sweeps.h"

#include "buckets/bucket_sort.h"
#include "buckets/passes.h"

enum {
    PASSES = 16,
    PASSES_FOR_MUCH = 24,    /* findings, which take the memory saved */
    PASSES_FOR_MAXIMAL = 48, /* repeats, of which more may wait for their turn */
    PASSES_FOR_INDEX = 48,   /* whose suffix array takes memory enough */
    SIDE_BLOCK_LEAVES = 1 << 11,
    SLOTS_FOR_MUCH = 4, /* for each thread */
    SLOTS_FOR_MAXIMAL = 16,
    SLOTS_FOR_LITTLE = 256,
    HALVES_FOR_LONG_TEXT = 16,
    MOST_THREADS_PAID = 8 /* the more threads sort buckets, the later libdivsufsort wins */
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
    bool has_graft;    /* else the core has nothing in common with its neighbours that matters */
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

static void drop_unmarked(struct bucket *bucket)
{
    uint32_t kept = 0, lcp = 0;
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

/* The longest range of leaves that share the bucket's depth. The last leaf shares nothing. */
static struct range find_core(struct bucket bucket)
{
    struct range core = {0, 0};
    for (uint32_t from = 0, to = 0; from < bucket.count; from = to) {
        while (lcp_next_of(bucket.words[to++]) >= bucket.depth)
            continue;
        if (to - from > core.to - core.from)
            core = (struct range){from, to};
    }
    return core;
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
    if (status == CST_OK)
        status = sweep_leaves(sweeps, sweep, &worker->block, bucket.words + core.from,
                              core.to - core.from - outcome->has_graft);
    if (status == CST_OK && outcome->has_graft) {
        suffix_word last = as_leaf(bucket.words[core.to - 1], root_depth(sweep));
        status = sweep_leaves(sweeps, sweep, &worker->block, &last, 1);
        if (status == CST_OK)
            status = cut_graft(sweep, &outcome->graft);
    }
    byte_vector found = sweep->found;
    sweep->found = outcome->found;
    outcome->found = found;
    if (bucket.count > sweep->max_depth / 2)
        sweep_trim(sweep);
    return status;
}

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

/* The calling thread is worker 0, whose block is free while it feeds the main sweep. */
static cst_status feed_main_sweep(struct bucket_sweeps *sweeps, const suffix_word *leaves,
                                  uint32_t count)
{
    return sweep_leaves(sweeps, sweeps->main, &sweeps->workers[0].block, leaves, count);
}

static cst_status release_held(struct bucket_sweeps *sweeps, uint32_t lcp_next)
{
    enum held held = sweeps->held;
    sweeps->held = HOLDS_NOTHING;
    if (held == HOLDS_GRAFT)
        return sweep_past_graft(sweeps->main,
                                lcp_next < sweeps->source.least_length ? 0 : lcp_next);
    suffix_word leaf = as_leaf(sweeps->last_leaf, lcp_next);
    return feed_main_sweep(sweeps, &leaf, held == HOLDS_LEAF);
}

/* The next leaf is in another bucket, so the two part ways within a few symbols. */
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

static cst_status take_bucket(struct bucket_sweeps *sweeps, struct outcome *outcome)
{
    const suffix_word *leaves = outcome->bucket.words;
    uint32_t count = outcome->bucket.count, rest = 0;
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

/* The more outcomes may wait for their turn, the less a large bucket holds the other threads up. */
static unsigned slots_for(const struct sweep_plan *plan)
{
    if (!plan->finds_much)
        return SLOTS_FOR_LITTLE;
    return plan->scope.only_maximal ? SLOTS_FOR_MAXIMAL : SLOTS_FOR_MUCH;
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

    /* A long text has no other way. Whether it is refused must not depend on the threads. */
    unsigned halves =
        is_long(tree->text) ? HALVES_FOR_LONG_TEXT : 2 + MIN(tree->threads, MOST_THREADS_PAID);
    sweeps->sorting.scope = sweeps->plan->scope;
    sweeps->sorting.work_per_suffix = tree->text->tuning->work_per_suffix * halves / 2;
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
