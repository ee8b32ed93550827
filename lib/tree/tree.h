/*
 * The Cover Suffix Tree, held as what a sweep makes its nodes from: the marks, and either a packed
 * text whose buckets are sorted as the sweep comes to them, or a suffix array.
 */
#ifndef TREE_TREE_H
#define TREE_TREE_H

#include "buckets/packed.h"
#include "tree/marks.h"

struct tree_needs {
    uint32_t least_length; /* as least_relevant_length gives it for the scope of its sweep */
    bool index;            /* it is to have the marks' `run_ends` and, after a sweep, `sorted` */
};

struct tree {
    const cst_text *text;
    struct tree_needs needs;
    unsigned threads;
    struct position_set barriers;
    struct marks marks;
    uint32_t run_count;

    struct suffixes suffixes; /* only its string, while the text is packed */
    uint32_t *sorted;         /* the suffix array, unless it is that of an index */
    struct packed_text packed;
};

static inline bool is_packed(const struct tree *tree)
{
    return tree->packed.digits != NULL;
}

/* Chooses the sorter, finds the runs and files their marks. Free the tree even if it fails. */
cst_status tree_build(struct tree *tree, const cst_text *text, const cst_options *options,
                      struct tree_needs needs);

/* Changes from the packed text to a suffix array. CST_TOO_LONG if the text is long. */
cst_status tree_change_sorter(struct tree *tree);

void tree_free(struct tree *tree);

static inline struct leaf_source tree_leaves(const struct tree *tree)
{
    return (struct leaf_source){&tree->suffixes, &tree->barriers, &tree->marks.lists,
                                tree->needs.least_length, tree->threads};
}

#endif
