/*
 * What any thread does with a bucket. The suffixes that share the bucket's prefix are its *core*:
 * one subtree, or some children of one node. A *worker* sorts the bucket and sweeps the core while
 * it is in the cache, and leaves an *outcome*: the answer's findings there, and the core's root as
 * a graft. If the scope has no node above the buckets, each one *stands alone*, and needs no graft.
 */
#ifndef TREE_SIDE_SWEEPS_H
#define TREE_SIDE_SWEEPS_H

#include "order/buckets/bucket_sort.h"
#include "tree/sweep.h"

struct worker {
    const struct leaf_source *source;
    const struct buckets *buckets;
    struct bucket_sorter sorter;
    struct leaf_block block;
    struct sweep sweep;
};

/* What a worker has made of a bucket. */
struct outcome {
    cst_status status;
    bool too_repetitive;
    struct bucket bucket;
    uint64_t end_rank;
    struct range core; /* the leaves that it has swept; empty at the bucket's end if none */
    bool has_graft;    /* false if the bucket stands alone */
    struct graft graft;
    byte_vector found;
};

/* Sets a worker up for the sweep `main`. It allocates nothing yet. */
void worker_open(struct worker *worker, const struct sweep *main, const struct leaf_source *source,
                 const struct buckets *buckets, struct sorting *sorting);
void worker_free(struct worker *worker);

/* Sorts a bucket of the current pass, and sweeps its core if that pays. */
void work_on_bucket(struct worker *worker, uint32_t number, struct outcome *outcome);

/* Gives leaves to any sweep, by way of the worker's block. */
cst_status sweep_leaves(struct worker *worker, struct sweep *sweep, struct leaf_words leaves);

#endif
