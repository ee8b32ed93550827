/*
 * The Cover Suffix Tree, held as what a sweep makes its nodes from: the marks, and either strands
 * whose buckets are sorted as the sweep comes to them, or a suffix array.
 */
#ifndef TREE_TREE_H
#define TREE_TREE_H

#include "order/buckets/sorting.h"
#include "tree/marks.h"

struct tree_needs {
    uint32_t least_length; /* as least_relevant_length gives it for the scope of its sweep */
    bool index;            /* it is to have the marks' `run_ends` and, after a sweep, `sorted` */
    bool only_leaves;      /* it will not be swept, and needs no runs or marks */
};

struct tree {
    const cst_text *text;
    struct tree_needs needs;
    unsigned threads;
    struct symbols symbols; /* of the first strand, as the barriers are */
    struct position_set barriers;
    struct marks marks;
    uint32_t run_count;

    /* For the buckets. */
    struct strands strands;
    struct packed_text *own_packed; /* unless the text is held packed as they need it */
    struct coded_text coded;

    /* For a suffix array. Coded strands use `flat` and `suffixes.string` too. */
    cst_text *flat; /* all positions of the text, side by side */
    struct suffixes suffixes;
    uint32_t *sorted; /* the suffix array, unless the text is from an index that has it */
};

static inline bool uses_buckets(const struct tree *tree)
{
    return tree->strands.packed || tree->strands.coded;
}

/*
 * Whether two suffixes that start alike have the same symbol before them. The start of the text and
 * a masked symbol differ from everything.
 */
static inline bool have_same_left_symbol(const struct tree *tree, uint64_t a, uint64_t b)
{
    if (a == 0 || b == 0)
        return false;
    if (!tree->strands.packed) {
        uint32_t code = code_at(&tree->suffixes.string, a - 1);
        return code == code_at(&tree->suffixes.string, b - 1) && !text_is_masked(tree->flat, code);
    }
    const struct strands *strands = &tree->strands;
    if (!starts_segment(strands, a) && !starts_segment(strands, b))
        return digit_at(strands, a - 1) == digit_at(strands, b - 1);
    uint8_t symbol = strand_symbol_at(strands, a - 1);
    return symbol == strand_symbol_at(strands, b - 1) && strands->kind_of[symbol] != MASKED_SYMBOLS;
}

/*
 * Chooses the sorter, finds the runs and files their marks. CST_TOO_LONG if neither sorter can take
 * the text. Free the tree even if it fails.
 */
cst_status tree_build(struct tree *tree, const cst_text *text, const cst_options *options,
                      struct tree_needs needs);

/* Sets the scope and the budget of a zeroed `sorting`, for the tree's buckets. */
void open_sorting(const struct tree *tree, struct scope scope, struct sorting *sorting);

/* Warns once if the budget is spent and there is no other way. Only the calling thread may. */
void warn_if_slow(const struct tree *tree, struct sorting *sorting);

/* Returns the lcp of two leaves in different buckets, which is a few symbols at most. */
uint32_t lcp_across_buckets(const struct tree *tree, uint64_t a, uint64_t b);

/* Frees what only the buckets need. */
void tree_drop_strands(struct tree *tree);

/* Changes from the buckets to a suffix array. The text must not be long. */
cst_status tree_change_sorter(struct tree *tree);

void tree_free(struct tree *tree);

static inline struct leaf_source tree_leaves(const struct tree *tree)
{
    return (struct leaf_source){
        positions_of(tree->text), &tree->strands,           &tree->suffixes, &tree->barriers,
        &tree->marks.lists,       tree->needs.least_length, tree->threads};
}

#endif
