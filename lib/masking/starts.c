/*
 * This takes no runs, marks or sweep, but only which neighbouring suffixes share the rule's length.
 * So the buckets file only the candidates, and split their ties to that depth and no further.
 *
 * Mostly all copies of a factor lie in one bucket, and the thread that sorts it collects them. A
 * factor that is shorter than the buckets' prefixes may span many, which the calling thread then
 * takes in order.
 */
#include "masking/starts.h"

#include "masking/candidates.h"
#include "masking/collector.h"
#include "order/buckets/bucket_sort.h"
#include "order/buckets/passes.h"

enum {
    PASSES_FOR_STRAND = 8, /* if all of its suffixes are filed */
    SLOTS = 256
};

/* One thread's. */
struct bucket_worker {
    struct bucket_sorter sorter;
    struct collector collector;
};

/* What a worker leaves of a bucket for the calling thread. */
struct sorted_bucket {
    enum sort_result result;
    struct bucket bucket; /* as much as is left to collect */
    uint64_t end_rank;
};

struct copy_finder {
    struct tree *tree;
    uint32_t length;
    struct collector in_order; /* the calling thread's */

    struct buckets buckets;
    struct sorting sorting;
    struct bucket_worker *workers;
    struct sorted_bucket sorted[SLOTS];
    bool holds_leaf; /* the last of a bucket, until the next one shows whether it has more copies */
    uint64_t held;

    uint32_t *lcps; /* [slot][BLOCK_LEAVES], of a suffix array */
    unsigned slots;
};

/* ---- From the buckets ---- */

/* Collects all leaves of a bucket but the last. */
static void collect_leaves(struct collector *collector, struct matcher *matcher,
                           struct bucket bucket)
{
    uint32_t length = collector->rule.length;
    uint32_t least_recomputed = matcher->strands->tuning->least_recomputed;
    for (uint32_t k = 0; k + 1 < bucket.count; k++) {
        uint32_t lcp = lcp_next_of(bucket.words[k]);
        if (lcp < length && lcp >= least_recomputed)
            lcp = extend_lcp(matcher, start_of(bucket.words[k]), start_of(bucket.words[k + 1]),
                             least_recomputed);
        collect_suffix(collector, start_of(bucket.words[k]), lcp < length);
    }
}

/* Sorts a bucket on any thread, and collects it there if no factor reaches beyond it. */
static void sort_and_collect(void *context, size_t number, unsigned thread)
{
    struct copy_finder *finder = context;
    struct bucket_worker *worker = &finder->workers[thread];
    struct sorted_bucket *sorted = &finder->sorted[number % SLOTS];
    struct bucket *bucket = &sorted->bucket;
    *bucket = bucket_at(&finder->buckets, finder->buckets.pass.from + (uint32_t)number);
    sorted->end_rank = bucket->rank + bucket->count;
    sorted->result = bucket->count ? sort_bucket(&worker->sorter, bucket) : SORTED;
    if (sorted->result != SORTED || bucket->count == 0 ||
        bucket->prefix.shared_outside >= finder->length)
        return;
    collect_leaves(&worker->collector, &worker->sorter.ties.matcher, *bucket);
    collect_suffix(&worker->collector, start_of(bucket->words[bucket->count - 1]), true);
    bucket->count = 0;
}

/* Collects what a worker has left of a bucket, on the calling thread. */
static cst_status collect_in_order(void *context, size_t number)
{
    struct copy_finder *finder = context;
    const struct sorted_bucket *sorted = &finder->sorted[number % SLOTS];
    struct bucket bucket = sorted->bucket;
    if (sorted->result != SORTED)
        return sorted->result == TOO_REPETITIVE ? CST_STOPPED : CST_NO_MEMORY;
    warn_if_slow(finder->tree, &finder->sorting);
    if (sorted->end_rank > 0)
        note_swept(finder->tree->text, sorted->end_rank, suffixes_in_all(&finder->buckets));
    if (bucket.count == 0)
        return CST_OK;
    if (finder->holds_leaf)
        collect_suffix(&finder->in_order, finder->held,
                       lcp_across_buckets(finder->tree, finder->held, start_of(bucket.words[0])) <
                           finder->length);
    collect_leaves(&finder->in_order, &finder->workers[0].sorter.ties.matcher, bucket);
    finder->holds_leaf = true;
    finder->held = start_of(bucket.words[bucket.count - 1]);
    return CST_OK;
}

static cst_status collect_pass(struct copy_finder *finder)
{
    struct buckets *buckets = &finder->buckets;
    cst_status status = fill_next_pass(buckets);
    if (status == CST_OK && !begin_pass(&finder->sorting, buckets))
        status = CST_NO_MEMORY;
    if (status == CST_OK)
        status = run_pipeline(&(struct pipeline){buckets->pass.to - buckets->pass.from, SLOTS,
                                                 sort_and_collect, collect_in_order, finder},
                              finder->tree->threads);
    return status == CST_OK && !end_pass(&finder->sorting, buckets) ? CST_NO_MEMORY : status;
}

/* Flags what a collector is certain of, and empties it. False if it has been short of memory. */
static bool close_collector(struct collector *collector)
{
    collector->starts.count = collector->certain;
    flag_starts(collector);
    free(collector->starts.items);
    collector->starts = (uint32_vector){0};
    collector->copies = 0;
    return !collector->no_memory;
}

static bool open_buckets(struct copy_finder *finder, const uint64_t *candidates)
{
    const struct tree *tree = finder->tree;
    struct buckets *buckets = &finder->buckets;
    *buckets = (struct buckets){.strands = &tree->strands,
                                .marked = candidates,
                                .files_only_marked = true,
                                .barriers = &tree->barriers,
                                .least_length = finder->length};
    finder->workers = new_zeroed_array(tree->threads, sizeof *finder->workers);
    if (!finder->workers || !buckets_open(buckets, tree->threads))
        return false;
    for (unsigned thread = 0; thread < tree->threads; thread++)
        finder->workers[thread] = (struct bucket_worker){
            {&finder->sorting, .ties.matcher.strands = &tree->strands}, finder->in_order};
    buckets->passes =
        1 + (unsigned)(suffixes_in_all(buckets) * PASSES_FOR_STRAND / (tree->text->length + 1));

    /* A least length makes each bucket drop its unique keys (sieve.h); the filter leaves few. */
    bool has_filter = is_filtered(&tree->strands, finder->length);
    struct scope scope = {.min_length = has_filter ? 0 : finder->length,
                          .max_length = MAX(finder->length - 1, 1)};
    open_sorting(tree, scope, &finder->sorting);
    finder->sorting.expects_copies = has_filter;
    /* A suffix array would have to sort the others too, so they add to the budget. */
    finder->sorting.suffixes_begun = tree->strands.length - suffixes_in_all(buckets);
    return true;
}

/* CST_STOPPED if the text is too repetitive. Whatever has been flagged by then is right. */
static cst_status collect_from_buckets(struct copy_finder *finder)
{
    const struct tree *tree = finder->tree;
    uint64_t *candidates = find_candidates(&tree->strands, finder->length, tree->threads);
    cst_status status = candidates && open_buckets(finder, candidates) ? CST_OK : CST_NO_MEMORY;
    if (status == CST_OK)
        report_phase(tree->text, "filter",
                     is_filtered(&tree->strands, finder->length)
                         ? "hashes have dropped most unique factors"
                         : "none, as the factors or the text are short");
    while (status == CST_OK && has_next_pass(&finder->buckets))
        status = collect_pass(finder);
    if (status == CST_OK && finder->holds_leaf)
        collect_suffix(&finder->in_order, finder->held, true);
    if (status == CST_OK || status == CST_STOPPED)
        report_phase(tree->text, "buckets", way_of_sorting(&finder->sorting, status == CST_OK));

    bool has_memory = close_collector(&finder->in_order);
    for (unsigned thread = 0; finder->workers && thread < tree->threads; thread++) {
        has_memory &= close_collector(&finder->workers[thread].collector);
        bucket_sorter_free(&finder->workers[thread].sorter);
    }
    free(finder->workers);
    sorting_free(&finder->sorting);
    buckets_free(&finder->buckets);
    free(candidates);
    return has_memory ? status : CST_NO_MEMORY;
}

/* ---- From a suffix array ---- */

static struct range ranks_of_block(const struct copy_finder *finder, size_t block)
{
    uint32_t from = (uint32_t)block * BLOCK_LEAVES;
    return (struct range){from, MIN(from + BLOCK_LEAVES, finder->tree->suffixes.string.length)};
}

/* Computes the lcps of a block. One that would reach the length only across a barrier becomes 0. */
static void compute_block(void *context, size_t block, unsigned thread)
{
    const struct copy_finder *finder = context;
    const struct tree *tree = finder->tree;
    struct range ranks = ranks_of_block(finder, block);
    uint32_t *lcps = finder->lcps + block % finder->slots * BLOCK_LEAVES;
    (void)thread;
    compute_lcp(&tree->suffixes, ranks.from, ranks.to - ranks.from, lcps);
    for (uint32_t rank = ranks.from; rank < ranks.to; rank++, lcps++) {
        uint32_t start = tree->suffixes.order[rank];
        if (*lcps >= finder->length &&
            next_barrier(&tree->barriers, start) - start < finder->length)
            *lcps = 0;
    }
}

static cst_status collect_block(void *context, size_t block)
{
    struct copy_finder *finder = context;
    const struct suffixes *suffixes = &finder->tree->suffixes;
    struct range ranks = ranks_of_block(finder, block);
    const uint32_t *lcps = finder->lcps + block % finder->slots * BLOCK_LEAVES;
    for (uint32_t rank = ranks.from; rank < ranks.to; rank++)
        collect_suffix(&finder->in_order, suffixes->order[rank],
                       lcps[rank - ranks.from] < finder->length);
    note_swept(finder->tree->text, ranks.to, suffixes->string.length);
    return CST_OK;
}

static cst_status collect_from_suffix_array(struct copy_finder *finder)
{
    const struct tree *tree = finder->tree;
    uint32_t positions = tree->suffixes.string.length;
    finder->slots = 2 * tree->threads;
    finder->lcps =
        new_array(MIN((size_t)finder->slots * BLOCK_LEAVES, positions), sizeof *finder->lcps);
    if (!finder->lcps)
        return CST_NO_MEMORY;
    cst_status status =
        run_pipeline(&(struct pipeline){howmany(positions, BLOCK_LEAVES), finder->slots,
                                        compute_block, collect_block, finder},
                     tree->threads);
    free(finder->lcps);
    if (status == CST_OK)
        report_phase(tree->text, "copies", "from the suffix array");
    return close_collector(&finder->in_order) ? status : CST_NO_MEMORY;
}

cst_status flag_repeated_starts(struct tree *tree, cst_repeat_rule rule, uint64_t *flags)
{
    struct copy_finder finder = {.tree = tree,
                                 .length = rule.length,
                                 .in_order = {.rule = rule, .strand_length = tree->text->length}};
    finder.in_order.flags = flags;
    if (!uses_buckets(tree))
        return collect_from_suffix_array(&finder);
    cst_status status = collect_from_buckets(&finder);
    if (status != CST_STOPPED)
        return status;
    status = tree_change_sorter(tree);
    return status == CST_OK ? collect_from_suffix_array(&finder) : status;
}
