#include "tree/tree.h"

#include "base/threads.h"
#include "suffixes/suffix_array.h"

struct construction {
    struct tree *tree;
    const cst_text *text;
    bool keep_runs, marked;
    struct run_classes classes[SYMBOL_ORDERS];
    atomic_uint orders_searched;
};

/* In the order in which they start. All but the first keep other threads busy during the sort. */
enum {
    ORDER_SUFFIXES,
    POPULATE_SUFFIX_ARRAY,
    FIND_RUNS,
    TASK_COUNT = FIND_RUNS + SYMBOL_ORDERS
};

static cst_status order_suffixes(struct tree *tree, const cst_text *text)
{
    struct suffixes *suffixes = &tree->suffixes;
    if (tree->sorted) {
        suffixes->order = tree->sorted;
        return sort_suffixes(&suffixes->string, tree->sorted) ? CST_OK : CST_NO_MEMORY;
    }
    /* Everything after this relies on a true suffix array to stay inside its own arrays. */
    suffixes->order = stored_view(&text->suffixes, 0, text->length, sizeof(uint32_t));
    return suffixes->order ? check_suffixes(&suffixes->string, suffixes->order) : CST_BAD_INDEX;
}

static cst_status mark_runs(struct construction *construction)
{
    struct tree *tree = construction->tree;
    construction->marked = true;
    tree->run_count = construction->classes[0].run_count;
    return marks_build(&tree->marks, &construction->classes[0], tree_leaves(tree));
}

static cst_status find_and_mark_runs(struct construction *construction, unsigned order)
{
    struct tree *tree = construction->tree;
    struct run_classes *classes = construction->classes;
    if (!classify_runs(&classes[order], &tree->suffixes.string, &tree->barriers, order,
                       construction->keep_runs))
        return CST_NO_MEMORY;
    if (++construction->orders_searched < SYMBOL_ORDERS)
        return CST_OK;
    if (!run_classes_append(&classes[0], &classes[1]))
        return CST_NO_MEMORY;
    run_classes_free(&classes[1]);
    return grouping_pays(&classes[0], construction->text->length) ? CST_OK
                                                                  : mark_runs(construction);
}

static cst_status construct(void *context, unsigned number)
{
    struct construction *construction = context;
    struct tree *tree = construction->tree;
    if (number == ORDER_SUFFIXES)
        return order_suffixes(tree, construction->text);
    if (number >= FIND_RUNS)
        return find_and_mark_runs(construction, number - FIND_RUNS);
    if (tree->sorted && tree->threads > 1)
        populate_array(tree->sorted, construction->text->length * sizeof *tree->sorted);
    return CST_OK;
}

cst_status tree_build(struct tree *tree, const cst_text *text, const cst_options *options,
                      bool keep_runs)
{
    *tree = (struct tree){.threads = useful_threads(options, text->length)};
    if (!text_view(text, 0, text->length, &tree->suffixes.string))
        return CST_BAD_INDEX;
    if (!text->sections)
        tree->sorted = new_dense_array(text->length, sizeof *tree->sorted);
    if ((!text->sections && !tree->sorted) ||
        !barriers_find(&tree->barriers, text, &tree->suffixes.string))
        return CST_NO_MEMORY;

    struct construction construction = {.tree = tree, .text = text, .keep_runs = keep_runs};
    cst_status status = run_tasks(TASK_COUNT, tree->threads, construct, &construction);
    if (status == CST_OK && !sample_lcp(&tree->suffixes, tree->threads))
        status = CST_NO_MEMORY;
    if (status == CST_OK && !construction.marked)
        status = mark_runs(&construction);
    for (unsigned order = 0; order < SYMBOL_ORDERS; order++)
        run_classes_free(&construction.classes[order]);
    return status;
}

void tree_free(struct tree *tree)
{
    free(tree->sorted);
    free(tree->suffixes.lcp_samples);
    barriers_free(&tree->barriers);
    marks_free(&tree->marks);
}
