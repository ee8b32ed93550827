/*
 * The leaves of the suffix tree from left to right, in blocks: the form in which both sorters feed
 * the sweep. Making a block takes all the random reads of a sweep, and using it is sequential.
 */
#ifndef TREE_LEAVES_H
#define TREE_LEAVES_H

#include "buckets/suffix_word.h"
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

/* Starts zeroed, and grows as it is filled. */
struct leaf_block {
    uint32_t count;
    const uint32_t *starts;
    uint32_t *lcp_next;                /* cut at barriers */
    VECTOR(struct leaf_entry) entries; /* in order, and after them one whose leaf is `count` */
    uint32_vector scratch;
};

void leaf_block_free(struct leaf_block *block);

struct leaf_source {
    const struct suffixes *suffixes;
    const struct position_set *barriers; /* NULL if the leaves of a bucket are cut already */
    const struct position_lists *lists;
    uint32_t least_length; /* a smaller lcp counts as 0 */
    unsigned threads;
};

/* Fills a block with at most BLOCK_LEAVES leaves of a bucket. False if memory is short. */
bool unpack_leaves(struct leaf_block *block, const struct leaf_source *source,
                   const suffix_word *leaves, uint32_t count);

typedef cst_status leaf_consumer(void *context, const struct leaf_block *block);

/*
 * Gives `consume` the leaves of the suffix array from a rank on, in order. Other threads make the
 * blocks.
 */
cst_status stream_leaves(const struct leaf_source *source, uint32_t first_rank,
                         leaf_consumer *consume, void *context);

#endif
