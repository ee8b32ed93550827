/*
 * The Cover Suffix Tree, held as what a sweep makes its nodes from: the order of the suffixes, and
 * the marks.
 */
#ifndef TREE_TREE_H
#define TREE_TREE_H

#include "tree/marks.h"

struct tree_needs {
    uint32_t least_length; /* as least_relevant_length gives it for the scope of its sweep */
    bool index; /* it is to have the marks' `run_ends` and, after a sweep, the whole suffix array */
};

struct tree {
    struct tree_needs needs;
    struct order order;
    struct marks marks;
    uint32_t run_count;
};

/*
 * Opens the order of the suffixes, finds the runs and files their marks. The tree must not move
 * afterwards. Free it even if it fails.
 */
cst_status tree_build(struct tree *tree, const cst_text *text, const cst_options *options,
                      struct tree_needs needs);
void tree_free(struct tree *tree);

#endif
