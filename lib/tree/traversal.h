/* All nodes of the Cover Suffix Tree, for an answer's plan. */
#ifndef TREE_TRAVERSAL_H
#define TREE_TRAVERSAL_H

#include "tree/plan.h"
#include "tree/tree.h"

/* Sweeps all of a tree for a plan. If the plan keeps leaves, the tree cannot be swept again. */
cst_status traverse_tree(struct tree *tree, const struct sweep_plan *plan);

/*
 * Builds the tree, traverses it and frees it. With CST_SORTER_LINEAR, this is the paper's theorem
 * on the CST: it takes O(n) time.
 */
cst_status traverse_text(const cst_text *text, const cst_options *options,
                         const struct sweep_plan *plan);

#endif
