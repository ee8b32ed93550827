/* The totals of a tree. */
#include "tree/traversal.h"

static cst_status count_nodes(void *context, const cst_node *nodes, size_t count,
                              byte_vector *found)
{
    (void)context;
    cst_summary sums = {0};
    for (size_t i = 0; i < count; i++) {
        sums.branches += nodes[i].kind & CST_BRANCH ? 1 : 0;
        sums.squares += nodes[i].kind & CST_SQUARE ? 1 : 0;
        sums.best_coverage = MAX(sums.best_coverage, nodes[i].coverage);
    }
    return ADD_FINDING(found, sums) ? CST_OK : CST_NO_MEMORY;
}

static cst_status add_counts(void *context, const void *findings, size_t size)
{
    cst_summary *summary = context;
    FOR_EACH_FINDING (cst_summary, sums, findings, size) {
        summary->branches += sums->branches;
        summary->squares += sums->squares;
        summary->best_coverage = MAX(summary->best_coverage, sums->best_coverage);
    }
    return CST_OK;
}

/*
 * Counts the distinct unmasked symbols from a suffix array. It gallops over the suffixes of each,
 * so it reads little of the text.
 */
static uint32_t count_sorted_symbols(const cst_text *text, const struct suffixes *suffixes)
{
    const struct string *string = &suffixes->string;
    uint32_t distinct = 0;
    for (uint32_t rank = 0; rank < string->length;) {
        uint32_t code = code_at(string, suffixes->order[rank]);
        if (!text_is_masked(text, code))
            distinct++;
        for (uint32_t step = 1; step > 0;) {
            bool same = step < string->length - rank &&
                        code_at(string, suffixes->order[rank + step]) == code;
            rank += same ? step : 0;
            step = same ? step * 2 : step / 2;
        }
        rank++;
    }
    return distinct;
}

/* Counts the distinct unmasked symbols of a packed text. */
static uint32_t count_packed_symbols(const cst_text *text, const struct packed_text *packed)
{
    uint32_t distinct = 0;
    for (uint32_t word = 0; word < COUNT_OF(packed->symbols); word++)
        for (uint64_t bits = packed->symbols[word]; bits; bits &= bits - 1)
            distinct += text_is_masked(text, word * 64 + lowest_bit(bits)) ? 0 : 1;
    return distinct;
}

static uint32_t count_symbols(const struct tree *tree)
{
    if (tree->strands.coded)
        return tree->coded.unmasked_alphabet;
    return tree->strands.packed ? count_packed_symbols(tree->text, tree->symbols.packed)
                                : count_sorted_symbols(tree->text, &tree->suffixes);
}

cst_status cst_summarize(const cst_text *text, const cst_options *options, cst_summary *summary)
{
    struct tree tree;
    *summary = (cst_summary){0};
    cst_status status = tree_build(&tree, text, options, (struct tree_needs){0});
    if (status == CST_OK) {
        summary->alphabet = count_symbols(&tree);
        summary->runs = tree.run_count;
        status = traverse_tree(
            &tree,
            &(struct sweep_plan){.sift = count_nodes, .take = add_counts, .context = summary});
    }
    tree_free(&tree);
    return status;
}
