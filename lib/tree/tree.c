/*
 * What comes before the sweep, for each of the two sorters.
 *
 * For a suffix array, other threads find the runs during the sort. If those have few marks, the
 * marks are filed at once; otherwise they wait for the array, which completes their groups.
 *
 * For the buckets, the text is packed or given codewords, and the runs are found on all threads.
 * If they have more markers than complete groups could, the text is very periodic and gets a suffix
 * array after all; or, if it is long, complete groups by a slower way. Nothing is sorted until the
 * sweep.
 *
 * Runs are sought on the first strand only, and mirrored to the other.
 */
#include "tree/tree.h"

#include "order/array/suffix_array.h"
#include "order/choice.h"
#include "text/copies.h"

enum {
    SPARE_MARKERS = 256,
    BUDGET_FOR_LONG_TEXT = 8, /* times the tuning's; beyond that it only warns */
    MOST_THREADS_PAID = 8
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
    tree->sorted = new_dense_array((size_t)positions_of(tree->text), sizeof *tree->sorted);
    return tree->sorted ? CST_OK : CST_NO_MEMORY;
}

/* Lays all positions out side by side, unless that has been done. */
static cst_status spell_out(struct tree *tree)
{
    const cst_text *text = tree->text;
    assert(!is_long(text));
    if (tree->flat)
        return CST_OK;
    cst_status status = text->two_strands ? text_spell_strands(text, tree->threads, &tree->flat)
                                          : text_flatten(text, &tree->flat);
    if (status != CST_OK)
        return status;
    if (tree->flat == text)
        tree->suffixes.string = tree->symbols.string;
    else
        (void)text_view(tree->flat, 0, tree->flat->length, &tree->suffixes.string);
    tree->symbols.string = tree->suffixes.string;
    tree->symbols.string.length = text->length;
    return CST_OK;
}

static cst_status prepare_suffix_array(struct tree *tree)
{
    cst_status status = spell_out(tree);
    return status == CST_OK ? allocate_order(tree) : status;
}

static cst_status order_suffixes(struct tree *tree)
{
    struct suffixes *suffixes = &tree->suffixes;
    /* Everything after this relies on a true suffix array to stay inside its own arrays. */
    if (is_from_index(tree->text))
        return check_suffixes(&suffixes->string, suffixes->order);
    suffixes->order = tree->sorted;
    return sort_suffixes(&suffixes->string, tree->text->sorter, tree->sorted) ? CST_OK
                                                                              : CST_NO_MEMORY;
}

/*
 * The budget is the rounds a suffix at which the suffix array is as fast. That is sorted on one
 * thread, so each thread for the buckets adds half. A long text has no other way, and whether it
 * gets a warning should not depend on the threads.
 */
void open_sorting(const struct tree *tree, struct scope scope, struct sorting *sorting)
{
    uint32_t tuned = tree->text->tuning->work_per_suffix;
    sorting->scope = scope;
    sorting->may_give_up = !is_long(tree->text) && tree->text->sorter == CST_SORTER_AUTO;
    sorting->work_per_suffix = sorting->may_give_up
                                   ? tuned + tuned * MIN(tree->threads, MOST_THREADS_PAID) / 2
                                   : tuned * BUDGET_FOR_LONG_TEXT;
}

void warn_if_slow(const struct tree *tree, struct sorting *sorting)
{
    if (!is_long(tree->text) || sorting->has_warned || !is_budget_spent(sorting))
        return;
    report_slowness(tree->text, "many of its suffixes lie in exact arrays or huge copies");
    sorting->has_warned = true;
}

uint32_t lcp_across_buckets(const struct tree *tree, uint64_t a, uint64_t b)
{
    const struct strands *strands = &tree->strands;
    uint64_t room = MIN(next_barrier(&tree->barriers, a) - a, strands->length - b);
    if (strands->coded)
        return match_forward(&strands->coded->string, (uint32_t)a, (uint32_t)b, (uint32_t)room);
    uint32_t lcp = 0;
    while (lcp < room && strand_symbol_at(strands, a + lcp) == strand_symbol_at(strands, b + lcp))
        lcp++;
    return lcp;
}

void tree_drop_strands(struct tree *tree)
{
    packed_text_free(tree->own_packed);
    tree->own_packed = NULL;
    tree->strands.packed = NULL;
    free(tree->coded.codewords);
    tree->coded.codewords = NULL;
    tree->strands.coded = NULL;
    tree->symbols.packed = tree->text->packed;
}

/* Makes the suffix array and the samples of its lcps, with nothing else to do meanwhile. */
static cst_status sort_alone(struct tree *tree, const char *way)
{
    cst_status status = prepare_suffix_array(tree);
    if (status == CST_OK)
        status = order_suffixes(tree);
    if (status == CST_OK)
        report_phase(tree->text, "sort", way);
    return status == CST_OK && !sample_lcp(&tree->suffixes, tree->threads) ? CST_NO_MEMORY : status;
}

cst_status tree_change_sorter(struct tree *tree)
{
    tree_drop_strands(tree);
    return sort_alone(tree, "a suffix array after all, as the text is too periodic");
}

/* After the search for runs, gathers their classes on all strands. */
static cst_status gather_runs(struct construction *construction)
{
    const cst_text *text = construction->tree->text;
    if (!gather_classes(&construction->classifier, &construction->classes))
        return CST_NO_MEMORY;
    return text->two_strands ? mirror_classes(&construction->classes, text->length) : CST_OK;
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
    status = gather_runs(construction);
    if (status != CST_OK || grouping_pays(&construction->classes, construction->tree->flat->length))
        return status;
    return mark_runs(construction, NO_GROUPS);
}

static cst_status construct(void *context, unsigned number)
{
    struct construction *construction = context;
    if (number == ORDER_SUFFIXES)
        return order_suffixes(construction->tree);
    return find_and_mark_runs(construction, number - FIND_RUNS);
}

static cst_status build_on_suffix_array(struct construction *construction)
{
    struct tree *tree = construction->tree;
    if (tree->needs.only_leaves)
        return sort_alone(tree, is_from_index(tree->text) ? "the index's suffix array, checked"
                                                          : "the suffix array");
    cst_status status = prepare_suffix_array(tree);
    if (status != CST_OK)
        return status;
    if (!classifier_open(&construction->classifier))
        return CST_NO_MEMORY;
    status = run_tasks(TASK_COUNT, tree->threads, construct, construction);
    if (status == CST_OK)
        report_phase(tree->text, "sort",
                     is_from_index(tree->text)
                         ? "the index's suffix array, checked beside the search for runs"
                     : sorts_by_induction(&tree->suffixes.string, tree->text->sorter)
                         ? "the suffix array, by induced sorting, beside the search for runs"
                         : "the suffix array, by libdivsufsort, beside the search for runs");
    if (status == CST_OK && !sample_lcp(&tree->suffixes, tree->threads))
        status = CST_NO_MEMORY;
    return status == CST_OK && !construction->marked ? mark_runs(construction, GROUPS_BY_SUFFIXES)
                                                     : status;
}

static cst_status search_relevant_runs(const struct tree *tree, struct run_search *search)
{
    const char *way;
    cst_status status = search_runs(search, tree->needs.least_length, tree->threads, &way);
    if (status == CST_OK)
        report_phase(tree->text, "runs", way);
    return status;
}

/* An index holds the true suffix array, in which masked symbols are like any other. */
static const uint64_t *mask_for_sorting(const struct tree *tree, const cst_text *text)
{
    return tree->needs.index ? NULL : text->masked;
}

static cst_status code_strands(struct tree *tree)
{
    cst_status status = spell_out(tree);
    if (status != CST_OK)
        return status;
    const uint64_t *masked = mask_for_sorting(tree, tree->flat);
    const struct tuning *tuning = tree->text->tuning;
    tree->coded = (struct coded_text){.string = tree->suffixes.string,
                                      .barriers = masked ? &tree->barriers : NULL};
    tree->strands = coded_strands(&tree->coded, tuning);
    return make_codewords(&tree->coded, masked,
                          divide_text(tree->flat->length, tree->threads, tuning))
               ? CST_OK
               : CST_NO_MEMORY;
}

/* Describes the strands for the buckets, and packs the text if it is not held as they need it. */
static cst_status pack_strands(struct tree *tree)
{
    const cst_text *text = tree->text;
    const uint64_t *masked = mask_for_sorting(tree, text);
    const struct packed_text *packed = text->packed;
    uint8_t fourth_base;
    if (text->two_strands)
        fourth_base = text->is_rna ? 'U' : 'T';
    else
        fourth_base = packed ? packed->fourth_base
                             : guess_fourth_base(tree->symbols.string.bytes, text->length);
    if (!packed || packed->fourth_base != fourth_base || splits_a_bank(packed, masked)) {
        tree->own_packed =
            pack_symbols(&tree->symbols, (struct range){0, text->length}, fourth_base, masked);
        if (!tree->own_packed)
            return CST_NO_MEMORY;
        tree->symbols.packed = tree->own_packed;
    }
    open_strands(&tree->strands, text, tree->symbols.packed, masked);
    return CST_OK;
}

static cst_status build_on_buckets(struct construction *construction, enum sorter sorter)
{
    struct tree *tree = construction->tree;
    struct run_search *search = &construction->classifier.search;
    divide_run_search(search);
    cst_status status = sorter == CODED_BUCKETS ? code_strands(tree) : pack_strands(tree);
    if (status != CST_OK || tree->needs.only_leaves)
        return status;
    status = classifier_open(&construction->classifier) ? search_relevant_runs(tree, search)
                                                        : CST_NO_MEMORY;
    if (status == CST_OK)
        status = gather_runs(construction);
    if (status == CST_OK && tree->needs.index)
        status = allocate_order(tree);
    if (status != CST_OK)
        return status;

    uint64_t most_in_complete_groups = 2 * positions_of(tree->text) + SPARE_MARKERS;
    /* Each part of the search has classes of its own, which groups bring together again. */
    if (count_markers(&construction->classes) <= most_in_complete_groups)
        return mark_runs(construction, search->part_size ? GROUPS_OF_SHORT_PERIODS : NO_GROUPS);
    if (is_long(tree->text))
        report_slowness(tree->text, "much of it lies in runs within runs");
    if (is_long(tree->text) || tree->text->sorter == CST_SORTER_BUCKETS)
        return mark_runs(construction, GROUPS_BY_SPELLING);
    status = tree_change_sorter(tree);
    return status == CST_OK ? mark_runs(construction, GROUPS_BY_SUFFIXES) : status;
}

/*
 * Builds on the sorter that suits the text. A long text has only the buckets, and must be packed.
 */
static cst_status build_on_either_sorter(struct construction *construction)
{
    const cst_text *text = construction->tree->text;
    const struct symbols *symbols = &construction->tree->symbols;
    /*
     * Where only the leaves are needed, a filter spares the buckets most of their common phrases.
     */
    struct sorter_choice choice = choose_sorter(
        text, symbols,
        construction->tree->needs.only_leaves ? MAX_THREADS : construction->tree->threads);
    if (is_long(text) && choice.sorter != PACKED_BUCKETS) {
        if (!can_be_packed(text, symbols) || text->sorter != CST_SORTER_AUTO)
            return CST_TOO_LONG;
        report_slowness(text, "it is mostly exact copies of a few strings, or unlike a genome, and "
                              "too large for a suffix array");
        choice = (struct sorter_choice){PACKED_BUCKETS,
                                        "buckets, as the text is too large for a suffix array"};
    }
    report_phase(text, "sorter", choice.reason);
    return choice.sorter == SUFFIX_ARRAY ? build_on_suffix_array(construction)
                                         : build_on_buckets(construction, choice.sorter);
}

cst_status tree_build(struct tree *tree, const cst_text *text, const cst_options *options,
                      struct tree_needs needs)
{
    *tree = (struct tree){.text = text, .needs = needs, .threads = threads_for(text, options)};
    if (!text_symbols(text, &tree->symbols))
        return CST_BAD_INDEX;
    if (is_from_index(tree->text)) {
        tree->suffixes.order = stored_view(&text->suffixes, 0, text->length, sizeof(uint32_t));
        if (!tree->suffixes.order)
            return CST_BAD_INDEX;
    }
    if (!find_barriers(&tree->barriers, text, &tree->symbols, tree->threads))
        return CST_NO_MEMORY;

    struct construction construction = {
        .tree = tree,
        .classifier = {{&tree->symbols, &tree->barriers, .tuning = text->tuning},
                       needs.index,
                       .least_length = needs.least_length}};
    cst_status status = build_on_either_sorter(&construction);
    if (status == CST_OK && !needs.only_leaves)
        report_phase(text, "marks",
                     uses_buckets(tree) ? "for the buckets"
                                        : "with samples of the common prefixes");
    classifier_free(&construction.classifier);
    run_classes_free(&construction.classes);
    return status;
}

void tree_free(struct tree *tree)
{
    free(tree->sorted);
    free(tree->suffixes.lcp_samples);
    cst_text_free(tree->flat);
    free(tree->coded.codewords);
    packed_text_free(tree->own_packed);
    position_set_free(&tree->barriers);
    marks_free(&tree->marks);
}
