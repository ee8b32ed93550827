/* The Cover Suffix Tree, held as the arrays from which a sweep makes its nodes. */
#ifndef TREE_TREE_H
#define TREE_TREE_H

#include "tree/marks.h"

struct tree {
    struct suffixes suffixes;
    uint32_t *sorted; /* the suffix array, unless it is that of an index */
    struct barriers barriers;
    struct marks marks;
    uint32_t run_count;
    unsigned threads;
};

/* With `keep_runs`, the marks get their `run_ends`. Free the tree even if it fails. */
cst_status tree_build(struct tree *tree, const cst_text *text, const cst_options *options,
                      bool keep_runs);
void tree_free(struct tree *tree);

static inline struct leaf_source tree_leaves(const struct tree *tree)
{
    return (struct leaf_source){&tree->suffixes, &tree->barriers, &tree->marks.lists,
                                tree->threads};
}

#endif
