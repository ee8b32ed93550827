/*
 * What comes before the sweep, for each of the two sorters.
 *
 * For a suffix array, other threads find the runs during the sort. If those have few marks, the
 * marks are filed at once; otherwise they wait for the array, which completes their groups.
 *
 * For the buckets, the runs come first, on all threads. If they have more marks than complete
 * groups could, the text is very periodic and gets a suffix array after all. Otherwise it is
 * packed, and nothing is sorted until the sweep.
 */
#include "tree/tree.h"

#include "buckets/suitability.h"
#include "periods/probes.h"
#include "suffixes/suffix_array.h"

enum {
    SPARE_MARKS = 256
};

struct construction {
    struct tree *tree;
    struct classifier classifier;
    struct run_classes classes;
    atomic_uint orders_searched;
    bool marked;
};

static cst_status allocate_order(struct tree *tree)
{
    if (tree->sorted || is_from_index(tree->text))
        return CST_OK;
    tree->sorted = new_dense_array(tree->text->length, sizeof *tree->sorted);
    return tree->sorted ? CST_OK : CST_NO_MEMORY;
}

static cst_status order_suffixes(struct tree *tree)
{
    struct suffixes *suffixes = &tree->suffixes;
    /* Everything after this relies on a true suffix array to stay inside its own arrays. */
    if (is_from_index(tree->text))
        return check_suffixes(&suffixes->string, suffixes->order);
    suffixes->order = tree->sorted;
    return sort_suffixes(&suffixes->string, tree->sorted) ? CST_OK : CST_NO_MEMORY;
}

cst_status tree_change_sorter(struct tree *tree)
{
    if (is_long(tree->text))
        return CST_TOO_LONG;
    packed_text_free(&tree->packed);
    cst_status status = allocate_order(tree);
    if (status == CST_OK)
        status = order_suffixes(tree);
    if (status == CST_OK)
        report_phase(tree->text, "sort", "a suffix array after all, as the text is too periodic");
    return status == CST_OK && !sample_lcp(&tree->suffixes, tree->threads) ? CST_NO_MEMORY : status;
}

static cst_status mark_runs(struct construction *construction, enum grouping_method method)
{
    struct tree *tree = construction->tree;
    construction->marked = true;
    tree->run_count = construction->classes.run_count;
    return marks_build(&tree->marks, &construction->classes, tree_leaves(tree), method);
}

/* The tasks that run side by side for a suffix array, in the order in which they start. */
enum {
    ORDER_SUFFIXES,
    POPULATE_SUFFIX_ARRAY,
    FIND_RUNS,
    TASK_COUNT = FIND_RUNS + SYMBOL_ORDERS
};

/*
 * Searches under one order of the symbols. Whichever search ends last goes on to file the marks,
 * unless they need groups.
 */
static cst_status find_and_mark_runs(struct construction *construction, unsigned order)
{
    cst_status status = search_one_order(&construction->classifier.search, order);
    if (status != CST_OK || atomic_fetch_add(&construction->orders_searched, 1) + 1 < SYMBOL_ORDERS)
        return status;
    if (!gather_classes(&construction->classifier, &construction->classes))
        return CST_NO_MEMORY;
    return grouping_pays(&construction->classes, construction->tree->text->length)
               ? CST_OK
               : mark_runs(construction, NO_GROUPS);
}

static cst_status construct(void *context, unsigned number)
{
    struct construction *construction = context;
    struct tree *tree = construction->tree;
    if (number == ORDER_SUFFIXES)
        return order_suffixes(tree);
    if (number >= FIND_RUNS)
        return find_and_mark_runs(construction, number - FIND_RUNS);
    if (tree->sorted && tree->threads > 1)
        populate_array(tree->sorted, tree->text->length * sizeof *tree->sorted);
    return CST_OK;
}

static cst_status build_on_suffix_array(struct construction *construction)
{
    struct tree *tree = construction->tree;
    if (is_long(tree->text))
        return CST_TOO_LONG;
    if (allocate_order(tree) != CST_OK || !classifier_open(&construction->classifier))
        return CST_NO_MEMORY;
    cst_status status = run_tasks(TASK_COUNT, tree->threads, construct, construction);
    if (status == CST_OK)
        report_phase(tree->text, "sort",
                     is_from_index(tree->text)
                         ? "the index's suffix array, checked beside the search for runs"
                         : "the suffix array, beside the search for runs");
    if (status == CST_OK && !sample_lcp(&tree->suffixes, tree->threads))
        status = CST_NO_MEMORY;
    return status == CST_OK && !construction->marked ? mark_runs(construction, GROUPS_BY_SUFFIXES)
                                                     : status;
}

/*
 * Returns how many marks the buckets put up with. Complete groups have at most 2n, but need a
 * suffix array. A long text gets fewer, as marks are numbered in 32 bits.
 */
static uint64_t most_markers(const cst_text *text)
{
    return (is_long(text) ? text->length / 2 : 2 * (uint64_t)text->length) + SPARE_MARKS;
}

static cst_status search_relevant_runs(const struct tree *tree, struct run_search *search)
{
    uint32_t least = tree->needs.least_length;
    const char *way = "all, by Lyndon roots";
    cst_status status = CST_STOPPED;
    if (least >= tree->text->tuning->least_probed) {
        status = search_by_probes(search, least, tree->threads);
        way = status == CST_STOPPED
                  ? "all, by Lyndon roots, as the text is too periodic for probes"
                  : "only the long ones, by probes, as short factors are ruled out";
    }
    if (status == CST_STOPPED)
        status = search_runs(search, tree->threads);
    if (status == CST_OK)
        report_phase(tree->text, "runs", way);
    return status;
}

static cst_status build_on_packed_text(struct construction *construction)
{
    struct tree *tree = construction->tree;
    const cst_text *text = tree->text;
    divide_run_search(&construction->classifier.search);
    if (!classifier_open(&construction->classifier))
        return CST_NO_MEMORY;
    cst_status status = search_relevant_runs(tree, &construction->classifier.search);
    if (status != CST_OK)
        return status;
    if (!gather_classes(&construction->classifier, &construction->classes))
        return CST_NO_MEMORY;

    if (count_markers(&construction->classes) > most_markers(text)) {
        status = tree_change_sorter(tree);
        return status == CST_OK ? mark_runs(construction, GROUPS_BY_SUFFIXES) : status;
    }
    /* An index holds the true suffix array, in which masked symbols are like any other. */
    if (!pack_text(&tree->packed, &tree->suffixes.string, text->tuning,
                   tree->needs.index ? NULL : text->masked, tree->threads) ||
        (tree->needs.index && allocate_order(tree) != CST_OK))
        return CST_NO_MEMORY;
    /* Each part of the search has classes of its own, which groups bring together again. */
    return mark_runs(construction,
                     construction->classifier.search.part_size ? GROUPS_BY_SPELLING : NO_GROUPS);
}

cst_status tree_build(struct tree *tree, const cst_text *text, const cst_options *options,
                      struct tree_needs needs)
{
    *tree = (struct tree){.text = text, .needs = needs, .threads = threads_for(text, options)};
    const struct string *string = &tree->suffixes.string;
    if (!text_view(text, 0, text->length, &tree->suffixes.string))
        return CST_BAD_INDEX;
    if (is_from_index(tree->text)) {
        tree->suffixes.order = stored_view(&text->suffixes, 0, text->length, sizeof(uint32_t));
        if (!tree->suffixes.order)
            return CST_BAD_INDEX;
    }
    if (!find_barriers(&tree->barriers, text, string, tree->threads))
        return CST_NO_MEMORY;

    struct construction construction = {
        .tree = tree,
        .classifier = {{string, &tree->barriers, .tuning = text->tuning},
                       needs.index,
                       .least_length = needs.least_length}};
    const char *reason = reason_for_suffix_array(text, string);
    report_phase(text, "sorter", reason ? reason : "buckets, as the text is nucleotides");
    cst_status status =
        reason ? build_on_suffix_array(&construction) : build_on_packed_text(&construction);
    if (status == CST_OK)
        report_phase(text, "marks",
                     is_packed(tree) ? "with the text packed for the buckets"
                                     : "with samples of the common prefixes");
    classifier_free(&construction.classifier);
    run_classes_free(&construction.classes);
    return status;
}

void tree_free(struct tree *tree)
{
    free(tree->sorted);
    free(tree->suffixes.lcp_samples);
    packed_text_free(&tree->packed);
    position_set_free(&tree->barriers);
    marks_free(&tree->marks);
}
