/* Sorts and sweeps the buckets of the strands on all threads. */
#ifndef TREE_BUCKET_SWEEPS_H
#define TREE_BUCKET_SWEEPS_H

#include "tree/sweep.h"
#include "tree/tree.h"

/*
 * Feeds the main sweep from the buckets. If the text proves too repetitive, the tree changes its
 * sorter, and the leaves from `*next_rank` of the suffix array on are still to be swept.
 */
cst_status sweep_buckets(struct tree *tree, struct sweep *main, uint32_t *next_rank);

#endif
