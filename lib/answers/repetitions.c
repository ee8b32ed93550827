/* Runs and distinct squares, in text order. */
#include "base/radix_sort.h"
#include "base/threads.h"
#include "tree/sweep.h"

typedef VECTOR(cst_repetition) repetition_list;

static bool collect(void *context, const cst_repetition *repetitions, size_t count)
{
    repetition_list *list = context;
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

struct run_search {
    struct string string;
    struct barriers barriers;
    repetition_list runs[SYMBOL_ORDERS];
};

static cst_status search_order(void *context, unsigned order)
{
    struct run_search *search = context;
    return find_runs(&search->string, &search->barriers, order, collect, &search->runs[order])
               ? CST_OK
               : CST_NO_MEMORY;
}

cst_status cst_runs(const cst_text *text, const cst_options *options, cst_repetition_visitor *visit,
                    void *context)
{
    struct run_search search = {0};
    if (!text_view(text, 0, text->length, &search.string))
        return CST_BAD_INDEX;
    cst_status status = CST_NO_MEMORY;
    if (barriers_find(&search.barriers, text, &search.string))
        status =
            run_tasks(SYMBOL_ORDERS, useful_threads(options, text->length), search_order, &search);
    barriers_free(&search.barriers);
    if (status == CST_OK && !collect(&search.runs[0], search.runs[1].items, search.runs[1].count))
        status = CST_NO_MEMORY;
    free(search.runs[1].items);
    return report(status, &search.runs[0], visit, context);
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

static cst_status collect_squares(void *context, const cst_node *nodes, size_t count)
{
    for (const cst_node *node = nodes; node < nodes + count; node++) {
        cst_repetition square = {node->start, node->start + node->length, node->length / 2};
        if (node->kind & CST_SQUARE && !collect(context, &square, 1))
            return CST_NO_MEMORY;
    }
    return CST_OK;
}

cst_status cst_squares(const cst_text *text, const cst_options *options,
                       cst_repetition_visitor *visit, void *context)
{
    repetition_list squares = {0};
    struct sweep_plan plan = {.leaves = true,
                              .consume = collect_squares,
                              .deliver = deliver_whole_square,
                              .context = &squares};
    return report(sweep_text(text, options, plan), &squares, visit, context);
}
