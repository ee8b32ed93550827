/* Runs and distinct squares, in text order. */
#include "base/radix_sort.h"
#include "base/threads.h"
#include "tree/traversal.h"

typedef VECTOR(cst_repetition) repetition_list;

static bool collect(repetition_list *list, const cst_repetition *repetitions, size_t count)
{
    if (!RESERVE(list, count))
        return false;
    for (size_t i = 0; i < count; i++)
        list->items[list->count++] = repetitions[i];
    return true;
}

/* Few repetitions share a start, so sorting those apart saves the passes for a second key. */
static bool sort_by_start_and_end(repetition_list *list)
{
    if (!SORT_BY(list, start))
        return false;
    for (size_t first = 0, end = 0; first < list->count; first = end) {
        while (end < list->count && list->items[end].start == list->items[first].start)
            end++;
        repetition_list tied = {.items = list->items + first, .count = end - first};
        if (tied.count > 1 && !SORT_BY(&tied, end))
            return false;
    }
    return true;
}

/* A span has one least period and one half, so the start and the end order them all. */
static cst_status report(cst_status status, repetition_list *list, cst_repetition_visitor *visit,
                         void *context)
{
    if (status == CST_OK && !sort_by_start_and_end(list))
        status = CST_NO_MEMORY;
    for (size_t i = 0; status == CST_OK && i < list->count; i++)
        status = visit(context, &list->items[i]);
    free(list->items);
    return status;
}

static bool collect_runs(void *lists, unsigned list, const cst_repetition *runs, size_t count,
                         bool last)
{
    (void)last;
    return collect((repetition_list *)lists + list, runs, count);
}

cst_status cst_runs(const cst_text *text, const cst_options *options, cst_repetition_visitor *visit,
                    void *context)
{
    struct string string;
    struct position_set barriers;
    struct run_search search = {&string, &barriers, text->tuning, .sink = collect_runs};
    unsigned threads = threads_for(text, options);
    if (!text_view(text, 0, text->length, &string))
        return CST_BAD_INDEX;
    if (suits_packing(text, &string))
        divide_run_search(&search);
    repetition_list all = {0}, *lists = new_zeroed_array(count_run_lists(&search), sizeof *lists);
    search.context = lists;
    cst_status status = find_barriers(&barriers, text, &string, threads) && lists
                            ? search_runs(&search, threads)
                            : CST_NO_MEMORY;
    position_set_free(&barriers);
    for (unsigned list = 0; lists && list < count_run_lists(&search); list++) {
        if (status == CST_OK && !collect(&all, lists[list].items, lists[list].count))
            status = CST_NO_MEMORY;
        free(lists[list].items);
    }
    free(lists);
    return report(status, &all, visit, context);
}

/* A square may first occur to the right of its half, so this sweep flags whole squares. */
static void deliver_whole_square(void *context, struct mark mark, uint32_t slot, uint32_t position,
                                 struct pending *pending)
{
    (void)context, (void)slot;
    uint32_t half = last_square_half(mark.group->longest, position);
    if (half > 0)
        pending_flag(pending, 2 * half);
}

static cst_status sift_squares(void *context, const cst_node *nodes, size_t count,
                               byte_vector *found)
{
    (void)context;
    for (const cst_node *node = nodes; node < nodes + count; node++) {
        cst_repetition square = {node->start, node->start + node->length, node->length / 2};
        if (node->kind & CST_SQUARE && !ADD_FINDING(found, square))
            return CST_NO_MEMORY;
    }
    return CST_OK;
}

static cst_status take_squares(void *list, const void *findings, size_t size)
{
    return collect(list, findings, size / sizeof(cst_repetition)) ? CST_OK : CST_NO_MEMORY;
}

cst_status cst_squares(const cst_text *text, const cst_options *options,
                       cst_repetition_visitor *visit, void *context)
{
    repetition_list squares = {0};
    struct sweep_plan plan = {.leaves = true,
                              .sift = sift_squares,
                              .take = take_squares,
                              .deliver = deliver_whole_square,
                              .context = &squares};
    return report(traverse_text(text, options, &plan), &squares, visit, context);
}
