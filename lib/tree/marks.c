#include "tree/marks.h"

static bool starts_group(const grouped_classes *sorted, size_t at)
{
    return at == 0 || sorted->items[at].group != sorted->items[at - 1].group;
}

/* Returns the runs of a class that have pairs. A run that is just a square has none. */
static uint32_t overlapping_copies(const struct run_class *class)
{
    return square_starts(class->run) > 1 ? class->copies : 0;
}

/* Lists the longest run of each group, which comes first in the order. */
static bool list_groups(struct marks *marks, const struct run_class *classes,
                        const grouped_classes *sorted)
{
    uint32_t runs = 0;
    for (size_t at = 0; at < sorted->count; at++) {
        const struct run_class *class = &classes[sorted->items[at].class_number];
        struct run_group group = {class->run, runs & INT32_MAX, class->is_mirrored};
        if (starts_group(sorted, at) && !PUSH(&marks->groups, group))
            return false;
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

/* Returns the positions at which a square starts in a group's longest run. */
static struct wide_range marked_range(const void *context, size_t number)
{
    const struct marking *marking = context;
    struct run_group group = marking->marks->groups.items[number];
    uint64_t start = strand_start(marking->classes, group.is_mirrored) + group.longest.start;
    return (struct wide_range){start, start + square_starts(group.longest)};
}

/*
 * Files one group's markers within a part of the text. `classes` are its places in the order,
 * longest first. From left to right ever more of them reach back to the position, and the weight
 * grows by their copies.
 *
 * The weights that land on a node add up to its counters in the paper's lemmas on C_lower and on
 * C_upper, for which the paper follows suffix links and rotations.
 */
static void place_markers_of_group(const struct marking *marking, uint32_t group,
                                   struct range classes, struct position_lists *lists,
                                   struct wide_range part)
{
    struct wide_range whole = marked_range(marking, group);
    struct wide_range marked = intersect_wide(part, whole);
    if (marked.from >= marked.to)
        return;
    cst_repetition longest = marking->marks->groups.items[group].longest;
    uint32_t list = position_list(lists, marked.from);
    uint32_t weight = 0;
    for (uint64_t position = marked.from; position < marked.to; position++, list++) {
        uint32_t reach = run_length(longest) - (uint32_t)(position - whole.from);
        for (; classes.from < classes.to; classes.from++) {
            const struct run_class *class =
                &marking->classes->classes.items[marking->sorted->items[classes.from].class_number];
            if (run_length(class->run) < reach)
                break;
            weight += class->copies;
        }
        bool overlaps = reach > 2 * longest.period;
        position_lists_put(part_holding(lists, marked.from), list,
                           (struct entry){group, overlaps ? weight : 0});
    }
}

static void place_markers(const void *context, struct position_lists *lists, struct wide_range part)
{
    const struct marking *marking = context;
    struct range classes = {0, 0};
    for (uint32_t group = 0; group < marking->marks->groups.count; group++) {
        classes = (struct range){classes.to, classes.to + 1};
        while (classes.to < marking->sorted->count && !starts_group(marking->sorted, classes.to))
            classes.to++;
        place_markers_of_group(marking, group, classes, lists, part);
    }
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

static bool mark_groups(struct marks *marks, const struct run_classes *classes,
                        const grouped_classes *sorted, struct order *order)
{
    if (!list_groups(marks, classes->classes.items, sorted))
        return false;
    struct marking marking = {marks, classes, sorted};
    struct ranged_items ranges = {marks->groups.count, marked_range, place_markers, &marking};
    if (!position_lists_build(&marks->lists, order->strands.length, &ranges, order->threads))
        return false;
    return classes->members.count == 0 || list_run_ends(marks, classes, sorted);
}

cst_status marks_build(struct marks *marks, const struct run_classes *classes, struct order *order,
                       enum grouping_method method)
{
    grouped_classes sorted;
    *marks = (struct marks){0};
    cst_status status = group_runs(classes, order, method, &sorted);
    if (status == CST_OK && !mark_groups(marks, classes, &sorted, order))
        status = CST_NO_MEMORY;
    free(sorted.items);
    return status;
}

void marks_free(struct marks *marks)
{
    free(marks->groups.items);
    position_lists_free(&marks->lists);
    free(marks->run_ends);
    *marks = (struct marks){0};
}
