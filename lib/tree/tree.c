#include "tree/tree.h"

#include "base/threads.h"
#include "strings/suffix_array.h"

struct construction {
    struct tree *tree;
    const cst_text *text;
    bool keep_runs;
    struct run_classes classes[SYMBOL_ORDERS];
};

static cst_status order_suffixes(struct tree *tree, const cst_text *text)
{
    struct suffixes *suffixes = &tree->suffixes;
    cst_status status = CST_OK;
    if (text->sections) {
        /* Everything after this relies on a true suffix array to stay inside its own arrays. */
        suffixes->order = stored_view(&text->suffixes, 0, text->length, sizeof(uint32_t));
        status =
            suffixes->order ? check_suffixes(&suffixes->string, suffixes->order) : CST_BAD_INDEX;
    } else {
        suffixes->order = tree->sorted = sort_suffixes(&suffixes->string);
    }
    if (status != CST_OK)
        return status;
    return suffixes->order && sample_lcp(suffixes) ? CST_OK : CST_NO_MEMORY;
}

/* Runs need no suffix array, so other threads find them during the sort. */
static cst_status sort_or_find_runs(void *context, unsigned number)
{
    struct construction *construction = context;
    struct tree *tree = construction->tree;
    if (number == 0)
        return order_suffixes(tree, construction->text);
    return classify_runs(&construction->classes[number - 1], &tree->suffixes.string,
                         &tree->barriers, number - 1, construction->keep_runs)
               ? CST_OK
               : CST_NO_MEMORY;
}

cst_status tree_build(struct tree *tree, const cst_text *text, const cst_options *options,
                      bool keep_runs)
{
    *tree = (struct tree){.threads = useful_threads(options, text->length)};
    if (!text_view(text, 0, text->length, &tree->suffixes.string))
        return CST_BAD_INDEX;
    if (!barriers_find(&tree->barriers, text, &tree->suffixes.string))
        return CST_NO_MEMORY;

    struct construction construction = {.tree = tree, .text = text, .keep_runs = keep_runs};
    struct run_classes *classes = construction.classes;
    cst_status status =
        run_tasks(1 + SYMBOL_ORDERS, tree->threads, sort_or_find_runs, &construction);
    if (status == CST_OK && !run_classes_append(&classes[0], &classes[1]))
        status = CST_NO_MEMORY;
    run_classes_free(&classes[1]);
    if (status == CST_OK)
        status = marks_build(&tree->marks, &classes[0], tree_leaves(tree));
    tree->run_count = classes[0].run_count;
    run_classes_free(&classes[0]);
    return status;
}

void tree_free(struct tree *tree)
{
    free(tree->sorted);
    free(tree->suffixes.lcp_samples);
    barriers_free(&tree->barriers);
    marks_free(&tree->marks);
}
