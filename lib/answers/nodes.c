/* The tree itself: its nodes, and a summary of them. */
#include "answers/factors.h"
#include "tree/sweep.h"

enum {
    LOOK_AHEAD = 8
};

struct node_relay {
    const struct string *string;
    struct lengths lengths;
    cst_node_visitor *visit;
    void *context;
};

static cst_status relay_nodes(void *context, const cst_node *nodes, size_t count)
{
    const struct node_relay *relay = context;
    cst_status status = CST_OK;
    for (size_t i = 0; status == CST_OK && i < count; i++) {
        /* Most visitors spell the factor, which lies anywhere in the text. */
        const cst_node *ahead = &nodes[MIN(i + LOOK_AHEAD, count - 1)];
        __builtin_prefetch(symbol_address(relay->string, ahead->start));
        __builtin_prefetch(symbol_address(relay->string, ahead->start + MIN(ahead->length, 63)));
        if (has_length(relay->lengths, nodes[i].length))
            status = relay->visit(relay->context, &nodes[i]);
    }
    return status;
}

cst_status cst_nodes(const cst_text *text, bool leaves, const cst_options *options,
                     cst_node_visitor *visit, void *context)
{
    struct tree tree;
    struct node_relay relay = {&tree.suffixes.string, allowed_lengths(options), visit, context};
    cst_status status = tree_build(&tree, text, options, false);
    if (status == CST_OK)
        status = sweep_tree(
            &tree,
            (struct sweep_plan){.leaves = leaves, .consume = relay_nodes, .context = &relay});
    tree_free(&tree);
    return status;
}

static cst_status count_nodes(void *context, const cst_node *nodes, size_t count)
{
    cst_summary *summary = context, sums = *summary;
    for (size_t i = 0; i < count; i++) {
        sums.branches += (nodes[i].kind & CST_BRANCH) != 0;
        sums.squares += (nodes[i].kind & CST_SQUARE) != 0;
        sums.best_coverage = MAX(sums.best_coverage, nodes[i].coverage);
    }
    *summary = sums;
    return CST_OK;
}

/* Jumps from bucket to bucket of the suffix array, so it reads little of a long text. */
static uint32_t count_symbols(const cst_text *text, const struct suffixes *suffixes)
{
    const struct string *string = &suffixes->string;
    uint32_t distinct = 0;
    for (uint32_t rank = 0; rank < string->length;) {
        uint32_t code = symbol_at(string, suffixes->order[rank]);
        distinct += !text_is_masked(text, code);
        for (uint32_t step = 1; step > 0;) {
            bool same = step < string->length - rank &&
                        symbol_at(string, suffixes->order[rank + step]) == code;
            rank += same ? step : 0;
            step = same ? step * 2 : step / 2;
        }
        rank++;
    }
    return distinct;
}

cst_status cst_summarize(const cst_text *text, const cst_options *options, cst_summary *summary)
{
    struct tree tree;
    *summary = (cst_summary){0};
    cst_status status = tree_build(&tree, text, options, false);
    if (status == CST_OK) {
        summary->alphabet = count_symbols(text, &tree.suffixes);
        summary->runs = tree.run_count;
        status = sweep_tree(&tree, (struct sweep_plan){.consume = count_nodes, .context = summary});
    }
    tree_free(&tree);
    return status;
}
