#include "tree/run_groups.h"

#include "base/depth_set.h"
#include "base/radix_sort.h"

enum {
    /* Grouping costs a pass over the leaves, which so few marks would not repay. */
    FEW_MARKS = 256,
    SYMBOLS_PER_MARK = 4
};

struct grouping {
    struct grouped_class *grouped;
    struct depth_set open; /* the periods that are prefixes of the current leaf and have a group */
    uint32_t *group_of_period;
};

static void last_period(const void *context, size_t item, uint32_t *first, uint32_t *count)
{
    cst_repetition run = ((const struct run_class *)context)[item].run;
    *first = run.end - run.period;
    *count = 1;
}

/* Equal periods start at leaves between which the common prefix never falls below the period. */
static cst_status group_block(void *context, const struct leaf_block *block)
{
    struct grouping *grouping = context;
    const struct leaf_entry *next = block->entries.items;
    for (uint32_t k = 0; k < block->count; k++) {
        for (; next->leaf == k; next++) {
            uint32_t number = next->entry.item, period = next->entry.value;
            if (depth_set_add(&grouping->open, period))
                grouping->group_of_period[period] = number;
            grouping->grouped[number].group = grouping->group_of_period[period];
        }
        while (grouping->open.deepest > block->with_next[k])
            depth_set_drop_deepest(&grouping->open);
    }
    return CST_OK;
}

static cst_status merge_groups(const struct run_class *classes, struct leaf_source source,
                               class_order *order)
{
    uint32_t max_period = 0;
    for (size_t i = 0; i < order->count; i++)
        max_period = MAX(max_period, classes[i].run.period);

    struct grouping grouping = {.grouped = order->items,
                                .group_of_period = new_array(max_period + 1, sizeof(uint32_t))};
    struct position_lists lists;
    cst_status status = CST_NO_MEMORY;
    if (position_lists_init(&lists, source.suffixes->string.length,
                            (struct ranged_items){order->count, last_period, classes}) &&
        grouping.group_of_period && depth_set_init(&grouping.open, max_period)) {
        for (uint32_t i = 0; i < order->count; i++) {
            uint32_t list = position_list(&lists, classes[i].run.end - classes[i].run.period);
            position_lists_put(&lists, list, (struct entry){i, classes[i].run.period});
        }
        source.lists = &lists;
        status = stream_leaves(&source, group_block, &grouping);
    }
    position_lists_free(&lists);
    depth_set_free(&grouping.open);
    free(grouping.group_of_period);
    if (status == CST_OK && !(SORT_BY(order, shortfall) && SORT_BY(order, group)))
        return CST_NO_MEMORY;
    return status;
}

bool grouping_pays(const struct run_classes *classes, uint32_t length)
{
    uint64_t marks = 0;
    for (size_t i = 0; i < classes->classes.count; i++)
        marks += square_starts(classes->classes.items[i].run);
    return marks > FEW_MARKS + length / SYMBOLS_PER_MARK;
}

cst_status group_runs(const struct run_classes *classes, struct leaf_source source,
                      class_order *order)
{
    uint32_t n = source.suffixes->string.length;
    *order = (class_order){0};
    if (!RESERVE(order, classes->classes.count))
        return CST_NO_MEMORY;
    for (uint32_t i = 0; i < classes->classes.count; i++)
        order->items[order->count++] =
            (struct grouped_class){i, n - run_length(classes->classes.items[i].run), i};
    return grouping_pays(classes, n) ? merge_groups(classes->classes.items, source, order) : CST_OK;
}
