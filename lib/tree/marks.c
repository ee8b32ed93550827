#include "tree/marks.h"

/* Returns the runs of a class that have pairs. A run that is just a square has none. */
static uint32_t overlapping_copies(const struct run_class *class)
{
    return square_starts(class->run) > 1 ? class->copies : 0;
}

/*
 * Lists the longest run of each group, which comes first in the order. Each class is left with the
 * number of its group in that list, its shortfall from that run, and its weight: its own copies and
 * those of the longer classes.
 */
static bool list_groups(struct marks *marks, const struct run_class *classes,
                        grouped_classes *sorted)
{
    uint32_t runs = 0;
    struct grouped_class first = {0};
    for (size_t at = 0; at < sorted->count; at++) {
        struct grouped_class *grouped = &sorted->items[at];
        const struct run_class *class = &classes[grouped->class_number];
        bool starts_group = at == 0 || grouped->group != first.group;
        if (starts_group) {
            first = *grouped;
            struct run_group group = {class->run, runs & INT32_MAX, class->is_mirrored};
            if (!PUSH(&marks->groups, group))
                return false;
        }
        grouped->group = (uint32_t)marks->groups.count - 1;
        grouped->shortfall -= first.shortfall;
        grouped->weight = class->copies + (starts_group ? 0 : grouped[-1].weight);
        runs += overlapping_copies(class);
        marks->longest_run = MAX(marks->longest_run, run_length(class->run));
    }
    return true;
}

struct marking {
    const struct marks *marks;
    const struct run_classes *classes;
    const grouped_classes *sorted;
};

/*
 * Returns the markers of a class. They lie in its group's longest run, from where the class reaches
 * back to, until the next class does or no more squares start.
 *
 * The weights that land on a node add up to its counters in the paper's lemmas on C_lower and on
 * C_upper, for which the paper follows suffix links and rotations.
 */
static struct ranged_entry markers_of_class(const void *context, size_t at)
{
    const struct marking *marking = context;
    const struct grouped_class *class = &marking->sorted->items[at];
    struct run_group group = marking->marks->groups.items[class->group];
    uint64_t start = strand_start(marking->classes, group.is_mirrored) + group.longest.start;
    bool is_shortest = at + 1 == marking->sorted->count || class[1].group != class->group;
    uint32_t end = is_shortest ? square_starts(group.longest) : class[1].shortfall;
    return (struct ranged_entry){{start + class->shortfall, start + end},
                                 {class->group, class->weight}};
}

static bool list_run_ends(struct marks *marks, const struct run_classes *classes,
                          const grouped_classes *sorted)
{
    uint32_t *next_of_class = new_array(sorted->count, sizeof *next_of_class);
    marks->run_end_count = classes->members.count;
    marks->run_ends = new_array(marks->run_end_count, sizeof *marks->run_ends);
    bool has_memory = next_of_class && marks->run_ends;
    for (uint32_t at = 0, runs = 0; has_memory && at < sorted->count; at++) {
        next_of_class[sorted->items[at].class_number] = runs;
        runs += overlapping_copies(&classes->classes.items[sorted->items[at].class_number]);
    }
    for (size_t i = 0; has_memory && i < classes->members.count; i++) {
        struct class_member member = classes->members.items[i];
        assert(next_of_class[member.class_number] < marks->run_end_count);
        marks->run_ends[next_of_class[member.class_number]++] = member.end;
    }
    free(next_of_class);
    return has_memory;
}

cst_status marks_build(struct marks *marks, const struct run_classes *classes, struct order *order,
                       enum grouping_method method, bool for_index)
{
    grouped_classes sorted;
    *marks = (struct marks){0};
    cst_status status = group_runs(classes, order, method, &sorted);
    /* An index tells the markers apart by their slots. */
    struct ranged_entries markers = {sorted.count, markers_of_class,
                                     &(struct marking){marks, classes, &sorted},
                                     .may_share = !for_index};
    bool is_marked =
        status == CST_OK &&
        (classes->members.count == 0 || list_run_ends(marks, classes, &sorted)) &&
        list_groups(marks, classes->classes.items, &sorted) &&
        position_lists_build(&marks->lists, order->strands.length, &markers, order->threads);
    free(sorted.items);
    return status == CST_OK && !is_marked ? CST_NO_MEMORY : status;
}

void marks_free(struct marks *marks)
{
    free(marks->groups.items);
    position_lists_free(&marks->lists);
    free(marks->run_ends);
    *marks = (struct marks){0};
}
