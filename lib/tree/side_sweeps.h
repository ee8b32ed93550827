/*
 * What any thread does with a block of the order that is a subtree. The leaves that share the
 * block's depth are its *core*: one node's, or those of some children of one node. A *worker*
 * sweeps the core while it is in the cache, and leaves an *outcome*: the answer's findings there,
 * and the core's root as a graft. If the scope has no node above the block, it *stands alone*, and
 * needs no graft.
 */
#ifndef TREE_SIDE_SWEEPS_H
#define TREE_SIDE_SWEEPS_H

#include "tree/sweep.h"

struct worker {
    struct unpacked_leaves leaves;
    struct sweep sweep;
};

/* What a worker has made of a block. Starts zeroed. */
struct outcome {
    struct range core; /* the leaves that it has swept; empty at the block's end if none */
    bool has_graft;    /* false if the block stands alone */
    struct graft graft;
    byte_vector found;
    struct unpacked_leaves leaves; /* all those of a block that is no subtree, for the main sweep */
};

/* Sets a worker up. It allocates nothing yet. */
void worker_open(struct worker *worker, const struct sweep_plan *plan, const struct tree *tree);
void worker_free(struct worker *worker);
void outcome_free(struct outcome *outcome);

/* Sweeps the core of a subtree if that pays, or else unpacks a block that is none. */
cst_status work_on_block(struct worker *worker, const struct sorted_block *block,
                         struct outcome *outcome);

/* These give any sweep some leaves, by way of the worker's memory: a block's, or a single one. */
cst_status sweep_leaves(struct worker *worker, struct sweep *sweep,
                        const struct sorted_block *block, struct range part);
cst_status sweep_one_leaf(struct worker *worker, struct sweep *sweep, leaf_bits leaf,
                          uint32_t lcp_next);

#endif
