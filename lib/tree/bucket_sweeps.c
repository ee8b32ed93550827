/*
 * The main sweep takes the workers' outcomes (side_sweeps.h) in order. It grafts each core on, and
 * so makes the nodes above the buckets. It also sweeps the few leaves before and after a core,
 * which meet a break within the prefix, and all leaves of a bucket that no worker has swept.
 *
 * The lcp of a bucket's last leaf with the next is known only when the next bucket comes. Until
 * then that leaf, or the graft that ends with it, is *held*.
 *
 * Both sorters put the buckets in the same order, so the suffix array can take over between any
 * two.
 */
#include "tree/bucket_sweeps.h"

#include "order/buckets/passes.h"
#include "tree/side_sweeps.h"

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
    SLOTS_FOR_LITTLE = 256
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
    uint8_t last_symbol; /* with which that leaf starts */
    bool is_refused;
    uint32_t refused; /* the first bucket that was too repetitive */
};

static void produce_outcome(void *context, size_t number, unsigned worker)
{
    const struct bucket_sweeps *sweeps = context;
    work_on_bucket(&sweeps->workers[worker], sweeps->buckets.pass.from + (uint32_t)number,
                   &sweeps->outcomes[number % sweeps->slots]);
}

/* Gives leaves to the main sweep. The calling thread is worker 0, whose block is free meanwhile. */
static cst_status feed_main_sweep(struct bucket_sweeps *sweeps, const suffix_word *leaves,
                                  uint32_t count)
{
    return sweep_leaves(&sweeps->workers[0], sweeps->main,
                        (struct leaf_words){leaves, count, AS_STORED});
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
    return sweep_leaves(&sweeps->workers[0], sweeps->main,
                        (struct leaf_words){&sweeps->last_leaf, 1, lcp_next});
}

/* Releases what is held before a bucket. With a new first symbol, the main sweep starts afresh. */
static cst_status release_held_before(struct bucket_sweeps *sweeps, struct bucket next)
{
    cst_status status = CST_OK;
    if (sweeps->held != HOLDS_NOTHING)
        status = release_held(sweeps, lcp_across_buckets(sweeps->tree, start_of(sweeps->last_leaf),
                                                         start_of(next.words[0])));
    if (status != CST_OK || next.prefix.symbol == sweeps->last_symbol)
        return status;
    sweeps->last_symbol = next.prefix.symbol;
    /*
     * Only the root is open. So the memory that the runs of one symbol took can go, and the ranks,
     * which have 32 bits, can start again.
     */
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
    cst_status status = release_held_before(sweeps, outcome->bucket);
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
    warn_if_slow(sweeps->tree, &sweeps->sorting);
    if (outcome->end_rank > 0)
        note_swept(sweeps->tree->text, outcome->end_rank, suffixes_in_all(&sweeps->buckets));
    if (outcome->status != CST_OK || outcome->bucket.count == 0)
        return outcome->status;
    return take_bucket(sweeps, outcome);
}

static cst_status sweep_pass(struct bucket_sweeps *sweeps)
{
    cst_status status = fill_next_pass(&sweeps->buckets);
    if (status != CST_OK)
        return status;
    if (!begin_pass(&sweeps->sorting, &sweeps->buckets))
        return CST_NO_MEMORY;
    struct pipeline pass = {sweeps->buckets.pass.to - sweeps->buckets.pass.from, sweeps->slots,
                            produce_outcome, take_outcome, sweeps};
    status = run_pipeline(&pass, sweeps->tree->threads);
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

static unsigned least_passes(const struct bucket_sweeps *sweeps)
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

static bool open_sweeps(struct bucket_sweeps *sweeps)
{
    const struct tree *tree = sweeps->tree;
    sweeps->workers = new_array(tree->threads, sizeof *sweeps->workers);
    for (unsigned number = 0; sweeps->workers && number < tree->threads; number++)
        worker_open(&sweeps->workers[number], sweeps->main, &sweeps->source, &sweeps->buckets,
                    &sweeps->sorting);
    unsigned slots = tree->threads * slots_for(sweeps->plan);
    sweeps->slots = tree->threads > 1 ? MIN(slots, MAX_SLOTS) : 1;
    sweeps->outcomes = new_zeroed_array(sweeps->slots, sizeof *sweeps->outcomes);

    open_sorting(tree, sweeps->plan->scope, &sweeps->sorting);
    sweeps->buckets = (struct buckets){.strands = &tree->strands,
                                       .marked = tree->marks.lists.occupied,
                                       .barriers = &tree->barriers,
                                       .least_length = tree->needs.least_length,
                                       .passes = least_passes(sweeps),
                                       .must_be_small = sweeps->plan->finds_much};
    return buckets_open(&sweeps->buckets, tree->threads) && sweeps->workers && sweeps->outcomes;
}

static void free_workers(struct bucket_sweeps *sweeps)
{
    for (unsigned number = 0; sweeps->workers && number < sweeps->tree->threads; number++)
        worker_free(&sweeps->workers[number]);
    for (unsigned slot = 0; sweeps->outcomes && slot < sweeps->slots; slot++) {
        free(sweeps->outcomes[slot].graft.marks.items);
        free(sweeps->outcomes[slot].found.items);
    }
    free(sweeps->workers);
    free(sweeps->outcomes);
    sorting_free(&sweeps->sorting);
    buckets_free(&sweeps->buckets);
}

/* Returns a bit for each position at which a suffix of the refused bucket starts, or NULL. */
static uint64_t *starts_of_refused(const struct bucket_sweeps *sweeps)
{
    uint64_t *starts = new_zeroed_array(bit_words(sweeps->buckets.strands->length), sizeof *starts);
    struct bucket bucket = bucket_at(&sweeps->buckets, sweeps->refused);
    for (uint32_t k = 0; starts && k < bucket.count; k++)
        bit_set(starts, start_of(bucket.words[k]));
    return starts;
}

/*
 * Makes the suffix array after all, and finds the rank in it at which the refused bucket starts.
 * Suffixes that were not filed, or that the sieve has dropped, may be passed over.
 */
static cst_status change_sorter(struct bucket_sweeps *sweeps, uint32_t *next_rank)
{
    struct tree *tree = sweeps->tree;
    report_phase(tree->text, "buckets", way_of_sorting(&sweeps->sorting, false));
    uint64_t *starts = starts_of_refused(sweeps);
    sorting_free(&sweeps->sorting);
    buckets_free(&sweeps->buckets);
    sweeps->buckets = (struct buckets){0};
    cst_status status = starts ? tree_change_sorter(tree) : CST_NO_MEMORY;
    *next_rank = 0;
    while (status == CST_OK && !bit_test(starts, tree->suffixes.order[*next_rank]))
        (*next_rank)++;
    free(starts);
    if (status != CST_OK || sweeps->held == HOLDS_NOTHING)
        return status;
    uint32_t last = (uint32_t)start_of(sweeps->last_leaf);
    uint32_t next = tree->suffixes.order[*next_rank];
    uint32_t room =
        (uint32_t)MIN(next_barrier(&tree->barriers, last) - last, tree->flat->length - next);
    return release_held(sweeps, match_forward(&tree->suffixes.string, last, next, room));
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
        report_phase(tree->text, "buckets", way_of_sorting(&sweeps.sorting, true));
    free_workers(&sweeps);
    return status;
}
