#include "tree/run_groups.h"

#include "base/depth_set.h"
#include "base/radix_sort.h"

enum {
    /* Grouping costs a pass over the leaves, which so few marks would not repay. */
    FEW_MARKS = 256,
    SYMBOLS_PER_MARK = 4
};

struct grouping {
    const struct run_class *classes;
    struct grouped_class *grouped;
    uint32_t *class_in_slot;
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
    const struct listed_leaf *listed = block->listed;
    for (uint32_t k = 0; k < block->count; k++) {
        if (k == listed->index) {
            for (uint32_t slot = listed->first_slot; slot < listed->end_slot; slot++) {
                uint32_t number = grouping->class_in_slot[slot];
                uint32_t period = grouping->classes[number].run.period;
                if (depth_set_add(&grouping->open, period))
                    grouping->group_of_period[period] = number;
                grouping->grouped[number].group = grouping->group_of_period[period];
            }
            listed++;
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

    struct grouping grouping = {.classes = classes,
                                .grouped = order->items,
                                .class_in_slot = new_array(order->count, sizeof(uint32_t)),
                                .group_of_period = new_array(max_period + 1, sizeof(uint32_t))};
    struct position_lists lists;
    cst_status status = CST_NO_MEMORY;
    if (position_lists_init(&lists, source.suffixes->string.length,
                            (struct ranged_items){order->count, last_period, classes}) &&
        grouping.class_in_slot && grouping.group_of_period &&
        depth_set_init(&grouping.open, max_period)) {
        for (uint32_t i = 0; i < order->count; i++) {
            uint32_t list = position_list(&lists, classes[i].run.end - classes[i].run.period);
            grouping.class_in_slot[position_lists_claim(&lists, list)] = i;
        }
        source.lists = &lists;
        status = stream_leaves(&source, group_block, &grouping);
    }
    position_lists_free(&lists);
    depth_set_free(&grouping.open);
    free(grouping.class_in_slot);
    free(grouping.group_of_period);
    if (status == CST_OK && !(SORT_BY(order, shortfall) && SORT_BY(order, group)))
        return CST_NO_MEMORY;
    return status;
}

cst_status group_runs(const struct run_classes *classes, struct leaf_source source,
                      class_order *order)
{
    uint32_t n = source.suffixes->string.length;
    uint64_t marks = 0;
    *order = (class_order){0};
    if (!RESERVE(order, classes->classes.count))
        return CST_NO_MEMORY;
    for (uint32_t i = 0; i < classes->classes.count; i++) {
        cst_repetition run = classes->classes.items[i].run;
        order->items[order->count++] = (struct grouped_class){i, n - run_length(run), i};
        marks += square_starts(run);
    }
    if (marks <= FEW_MARKS + n / SYMBOLS_PER_MARK)
        return CST_OK;
    return merge_groups(classes->classes.items, source, order);
}
