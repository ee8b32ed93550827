/*
 * This takes no runs, marks or sweep, but only which neighbouring suffixes share the rule's length.
 * So the walk is asked for the candidates alone, sorted to that depth and no further.
 *
 * Mostly all copies of a factor lie in one block, and the thread that works on it collects them.
 * Where they may span several, the calling thread does so in order. A block whose leaves come again
 * only sets the same flags again.
 */
#include "masking/starts.h"

#include "masking/candidates.h"

enum {
    PASSES = 8,
    BLOCKS_AHEAD = 128 /* for each thread; they leave no result, so they cost no memory */
};

struct copy_finder {
    uint32_t length;
    struct collector *by_thread;
    struct collector in_order;
    bool holds_leaf; /* the last of a block, until the next one shows whether it has more copies */
    uint64_t held;
};

static bool holds_whole_factors(const struct copy_finder *finder, const struct sorted_block *block)
{
    return block->shared_outside < finder->length;
}

/* Collects all leaves of a block but the last, whose start it returns. */
static uint64_t collect_all_but_last(struct collector *collector, const struct sorted_block *block)
{
    const struct sorted_block own = *block;
    uint32_t length = collector->search.length;
    for (uint32_t k = 0; k + 1 < own.count; k++)
        collect_suffix(collector, start_of(own.leaves[k]), lcp_after(&own, k) < length);
    return start_of(own.leaves[own.count - 1]);
}

static cst_status collect_aside(void *context, const struct sorted_block *block)
{
    const struct copy_finder *finder = context;
    struct collector *collector = &finder->by_thread[block->thread];
    if (holds_whole_factors(finder, block))
        collect_suffix(collector, collect_all_but_last(collector, block), true);
    return CST_OK;
}

static cst_status collect_in_order(void *context, const struct sorted_block *block,
                                   uint32_t lcp_before)
{
    struct copy_finder *finder = context;
    if (finder->holds_leaf)
        collect_suffix(&finder->in_order, finder->held, lcp_before < finder->length);
    finder->holds_leaf = block->count > 0 && !holds_whole_factors(finder, block);
    if (finder->holds_leaf)
        finder->held = collect_all_but_last(&finder->in_order, block);
    return CST_OK;
}

static cst_status collect_copies(struct order *order, const struct order_request *request,
                                 const struct copy_search *search)
{
    struct copy_finder finder = {.length = search->length,
                                 .by_thread = new_array(order->threads, sizeof(struct collector))};
    if (!finder.by_thread)
        return CST_NO_MEMORY;
    collector_open(&finder.in_order, search, order->text->length);
    for (unsigned thread = 0; thread < order->threads; thread++)
        collector_open(&finder.by_thread[thread], search, order->text->length);

    cst_status status = order_walk(
        order, request, &(struct order_visitor){collect_aside, collect_in_order, NULL, &finder});

    bool has_memory = collector_close(&finder.in_order);
    for (unsigned thread = 0; thread < order->threads; thread++)
        has_memory &= collector_close(&finder.by_thread[thread]);
    free(finder.by_thread);
    return has_memory ? status : CST_NO_MEMORY;
}

cst_status flag_starts(struct order *order, const struct copy_search *search)
{
    if (search->length > order->text->length)
        return CST_OK;
    const uint32_t *least = search->least;
    /* An lcp matters only by whether it reaches the length, that is, exceeds one symbol less. */
    struct order_request request = {
        .scope = {.min_length = search->length,
                  .max_length = MAX(search->length - 1, 1),
                  .min_count =
                      search->page ? 0 : MAX(MAX(least[RECORDS], least[FILES]), least[COPIES])},
        .passes = PASSES,
        .slots = count_slots(order, BLOCKS_AHEAD),
        .phase = "copies"};
    if (uses_array(order)) /* it sorts all suffixes, so a filter would spare nothing */
        return collect_copies(order, &request, search);

    uint64_t *candidates = find_candidates(order, search);
    if (!candidates)
        return CST_NO_MEMORY;
    request.marked = candidates;
    request.only_marked = true;
    request.marks_are_filter = is_filtered(&order->strands, search);
    report_phase(order->text, "filter",
                 request.marks_are_filter ? "hashes have dropped most unique factors"
                                          : "none, as the factors or the text are short");
    cst_status status = collect_copies(order, &request, search);
    free(candidates);
    return status;
}

struct copy_search search_within(const cst_text *text, cst_repeat_rule rule, uint64_t *flags)
{
    struct copy_search search = {rule.length, rule.keep_first,
                                 .least[COPIES] = MAX(rule.min_count, 2), .pool = text};
    search.flags = flags;
    return search;
}
