/*
 * The leaves of the suffix tree from left to right, in blocks. Making a block takes all the random
 * reads of a sweep and can be done by any thread; using it is sequential.
 */
#ifndef TREE_LEAVES_H
#define TREE_LEAVES_H

#include "suffixes/lcp.h"
#include "text/barriers.h"
#include "tree/position_lists.h"

enum {
    BLOCK_LEAVES = 1 << 13
};

/* An entry in the list of a leaf's position. */
struct leaf_entry {
    uint32_t leaf; /* its index in the block */
    uint32_t slot;
    struct entry entry;
};

struct leaf_block {
    uint32_t first_rank, count;
    const uint32_t *starts;
    uint32_t *with_next;               /* the common prefix with the next leaf, cut at barriers */
    VECTOR(struct leaf_entry) entries; /* in order, and after them one whose leaf is `count` */
};

struct leaf_source {
    const struct suffixes *suffixes;
    const struct barriers *barriers;
    const struct position_lists *lists;
    unsigned threads;
};

typedef cst_status leaf_consumer(void *context, const struct leaf_block *block);

cst_status stream_leaves(const struct leaf_source *source, leaf_consumer *consume, void *context);

#endif
