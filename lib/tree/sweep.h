/* The nodes of the Cover Suffix Tree as a stream: children before their parent, left to right. */
#ifndef TREE_SWEEP_H
#define TREE_SWEEP_H

#include "tree/pending.h"
#include "tree/tree.h"

typedef cst_status node_consumer(void *context, const cst_node *nodes, size_t count);

/* Hands the sweep a mark of the leaf at `position`. `slot` tells it from all other marks. */
typedef void mark_deliverer(void *context, struct mark mark, uint32_t slot, uint32_t position,
                            struct pending *pending);

/* The usual one: the lower mark, the upper mark and the half of a square. */
mark_deliverer deliver_marks;

struct sweep_plan {
    bool leaves;
    node_consumer *consume;
    /* If not NULL, replaces deliver_marks; all nodes closed so far are consumed before a call. */
    mark_deliverer *deliver;
    /* If not NULL, is told of a slot and its lower depth a little ahead, to prefetch. */
    void (*foresee)(void *context, uint32_t slot, uint32_t depth);
    void *context;
};

cst_status sweep_tree(const struct tree *tree, struct sweep_plan plan);

/* Builds the tree, sweeps it and frees it. */
cst_status sweep_text(const cst_text *text, const cst_options *options, struct sweep_plan plan);

/* The coverage of the factor of a length in (parent_length, length]. */
static inline uint32_t coverage_at(const cst_node *node, uint32_t length)
{
    return node->coverage - (node->length - length) * node->nov;
}

#endif
