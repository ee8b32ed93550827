#include "masking/collector.h"

void collector_open(struct collector *collector, const struct copy_search *search,
                    uint32_t strand_length)
{
    *collector = (struct collector){*search, strand_length,
                                    .is_plain = search->pool_start == 0 && !search->page};
    for (enum measure kind = 0; kind < HOLDER_KINDS; kind++) {
        if (search->least[kind] <= 1)
            continue;
        struct holders *holders = &collector->holders[kind];
        holders->has_copy = new_zeroed_array(bit_limbs(count_holders(search->pool, kind)),
                                             sizeof *holders->has_copy);
        if (holders->has_copy)
            holders->wanted = search->page ? UINT32_MAX : search->least[kind];
        collector->no_memory |= !holders->has_copy;
        collector->is_plain = false;
    }
}

bool collector_close(struct collector *collector)
{
    collector->starts.count = collector->certain;
    flag_certain_starts(collector);
    free(collector->starts.items);
    for (enum measure kind = 0; kind < HOLDER_KINDS; kind++) {
        free(collector->holders[kind].has_copy);
        free(collector->holders[kind].numbers.items);
    }
    return !collector->no_memory;
}

/* Sets the flag of a start, and returns whether that was clear. */
static inline bool set_flag(const struct collector *collector, uint32_t start)
{
    uint64_t bit = UINT64_C(1) << start % 64;
    return !(__atomic_fetch_or(&collector->search.flags[start / 64], bit, __ATOMIC_RELAXED) & bit);
}

void flag_certain_starts(struct collector *collector)
{
    const size_t ahead = 16;
    const uint32_t *starts = collector->starts.items;
    size_t count = collector->certain;
    assert(count == collector->starts.count);
    for (size_t k = 0; k < count; k++) {
        if (k + ahead < count)
            prefetch_to_write(&collector->search.flags[starts[k + ahead] / 64]);
        (void)set_flag(collector, starts[k]);
    }
    collector->starts.count = collector->certain = 0;
}

static inline void note_holder(struct collector *collector, enum measure kind, uint32_t position)
{
    struct holders *holders = &collector->holders[kind];
    if (holders->numbers.count >= holders->wanted)
        return;
    uint32_t number = holder_at(collector->search.pool, kind, position);
    if (bit_test(holders->has_copy, number))
        return;
    if (PUSH(&holders->numbers, number))
        bit_set(holders->has_copy, number);
    else
        collector->no_memory = true;
}

bool count_in_pool(struct collector *collector, uint32_t start)
{
    const struct copy_search *search = &collector->search;
    if (start >= search->pool_start) {
        collector->copies_in_pool++;
        note_holder(collector, RECORDS, start - search->pool_start + search->pool_offset);
        note_holder(collector, FILES, start - search->pool_start + search->pool_offset);
    }
    return !search->page && collector->copies_in_pool >= search->least[COPIES] &&
           collector->holders[RECORDS].numbers.count == collector->holders[RECORDS].wanted &&
           collector->holders[FILES].numbers.count == collector->holders[FILES].wanted;
}

/* A start may come again, as in the factor's mirror image. Its flag shows that it has been entered.
 */
static void enter_in_ledger(const struct collector *collector)
{
    const struct ledger_page *page = collector->search.page;
    struct entry entry = {.counts[COPIES] = (uint32_t)MIN(collector->copies_in_pool, UINT32_MAX)};
    for (enum measure kind = 0; kind < HOLDER_KINDS; kind++) {
        const struct holders *holders = &collector->holders[kind];
        entry.counts[kind] = (uint32_t)holders->numbers.count;
        entry.in_first[kind] =
            holders->wanted && bit_test(holders->has_copy, page->first[kind].number);
        entry.in_last[kind] =
            holders->wanted && bit_test(holders->has_copy, page->last[kind].number);
    }
    for (size_t k = 0; k < collector->starts.count; k++)
        if (set_flag(collector, collector->starts.items[k]))
            add_entry(page, collector->starts.items[k], &entry);
}

void end_factor(struct collector *collector)
{
    if (collector->search.page && collector->copies_in_pool > 0)
        enter_in_ledger(collector);
    collector->copies_in_pool = 0;
    for (enum measure kind = 0; kind < HOLDER_KINDS; kind++) {
        struct holders *holders = &collector->holders[kind];
        for (size_t k = 0; k < holders->numbers.count; k++)
            holders->has_copy[holders->numbers.items[k] / 64] = 0;
        holders->numbers.count = 0;
    }
}
