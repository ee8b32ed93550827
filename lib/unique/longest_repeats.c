/*
 * The longest repeat of a suffix is the greater of its two lcps. Its end rises only if no other
 * copy follows the same symbol, and the repeat is then maximal. So the walk may leave the ties of
 * near copies whole, and a long lcp is listed only if its two suffixes follow different symbols.
 * Such *irreducible* lcps add up to O(n log n), so the list is short for any text.
 *
 * A block whose leaves come again only gives true bounds again.
 */
#include "unique/longest_repeats.h"

#include "base/radix_sort.h"

enum {
    PASSES = 16,
    BLOCKS_AHEAD = 128, /* for each thread; they leave no result, so they cost no memory */
    LEAVES_AHEAD = 24
};

struct repeat_finder {
    const struct order *order;
    uint32_t least_length; /* an lcp below the scope may cross a barrier, and so is no bound */
    uint8_t *lengths;
    span_vector *by_thread; /* the long ones */
    uint64_t last_start;    /* of the blocks that have been taken */
};

/* Raises the bound of a suffix to its lcp with a neighbour. */
static bool note_lcp(const struct repeat_finder *finder, unsigned thread, uint64_t start,
                     uint64_t neighbour, uint32_t lcp)
{
    const cst_text *text = finder->order->text;
    if (start >= text->length || lcp < finder->least_length)
        return true;
    if (lcp <= text->tuning->most_in_byte) {
        finder->lengths[start] = (uint8_t)MAX(finder->lengths[start], lcp);
        return true;
    }
    return have_same_left_symbol(&finder->order->strands, start, neighbour) ||
           PUSH(&finder->by_thread[thread], (cst_span){(uint32_t)start, (uint32_t)start + lcp});
}

static cst_status note_block(void *context, const struct sorted_block *block)
{
    const struct repeat_finder *finder = context;
    const struct sorted_block own = *block;
    uint32_t n = finder->order->text->length;
    uint32_t before = 0;
    for (uint32_t k = 0; k < own.count; k++) {
        if (k + LEAVES_AHEAD < own.count)
            prefetch_to_write(&finder->lengths[MIN(start_of(own.leaves[k + LEAVES_AHEAD]), n)]);
        uint32_t after = k + 1 < own.count ? lcp_after(&own, k) : 0;
        uint32_t neighbour = after > before ? k + 1 : MAX(k, 1) - 1;
        if (!note_lcp(finder, own.thread, start_of(own.leaves[k]), start_of(own.leaves[neighbour]),
                      MAX(before, after)))
            return CST_NO_MEMORY;
        before = after;
    }
    return CST_OK;
}

/* Notes the lcp across the border of two blocks, for the leaves on both sides. */
static cst_status note_border(void *context, const struct sorted_block *block, uint32_t lcp_before)
{
    struct repeat_finder *finder = context;
    if (block->count == 0)
        return CST_OK;
    uint64_t last = finder->last_start;
    uint64_t first = start_of(block->leaves[0]);
    finder->last_start = start_of(block->leaves[block->count - 1]);
    bool has_memory = note_lcp(finder, 0, last, first, lcp_before) &&
                      note_lcp(finder, 0, first, last, lcp_before);
    return has_memory ? CST_OK : CST_NO_MEMORY;
}

/* Moves the threads' lists into one, sorts it, and ends it with a start that no position has. */
static bool gather_long_ones(span_vector *all, span_vector *by_thread, unsigned threads)
{
    bool has_memory = true;
    for (span_vector *own = by_thread; own < by_thread + threads; own++) {
        for (size_t k = 0; has_memory && k < own->count; k++)
            has_memory = PUSH(all, own->items[k]);
        free(own->items);
    }
    return has_memory && SORT_BY(all, start) && PUSH(all, (cst_span){UINT32_MAX, UINT32_MAX});
}

cst_status find_longest_repeats(struct longest_repeats *repeats, struct order *order,
                                uint32_t least_length)
{
    *repeats = (struct longest_repeats){new_zeroed_dense_array(order->text->length, 1), {0}};
    struct repeat_finder finder = {order, MAX(least_length, 1), repeats->lengths,
                                   .by_thread =
                                       new_zeroed_array(order->threads, sizeof(span_vector))};
    if (!finder.by_thread)
        return CST_NO_MEMORY;
    struct order_request request = {.scope = {.only_maximal = true, .min_length = least_length},
                                    .passes = PASSES,
                                    .slots = count_slots(order, BLOCKS_AHEAD),
                                    .phase = "repeats"};
    struct order_visitor visitor = {note_block, note_border, NULL, &finder};
    cst_status status = repeats->lengths ? order_walk(order, &request, &visitor) : CST_NO_MEMORY;
    bool has_memory = gather_long_ones(&repeats->long_ones, finder.by_thread, order->threads);
    free(finder.by_thread);
    return has_memory ? status : CST_NO_MEMORY;
}

void longest_repeats_free(struct longest_repeats *repeats)
{
    free(repeats->lengths);
    free(repeats->long_ones.items);
}
