/*
 * The leaves of the suffix tree from left to right, in blocks: the form in which both sorters feed
 * the sweep. Making a block takes all the random reads of a sweep, and using it is sequential.
 */
#ifndef TREE_LEAVES_H
#define TREE_LEAVES_H

#include "order/array/lcp.h"
#include "order/buckets/suffix_word.h"
#include "strands/matcher.h"
#include "text/barriers.h"
#include "tree/position_lists.h"

enum {
    BLOCK_LEAVES = 1 << 13
};

/* An entry in the list of a leaf's position. */
struct leaf_entry {
    uint32_t leaf; /* its index in the block */
    struct entry entry;
    size_t slot; /* among those of all parts */
};

/* Starts zeroed, and grows as it is filled. */
struct leaf_block {
    uint32_t count;
    uint64_t *starts;
    uint32_t *lcp_next;                /* cut at barriers */
    VECTOR(struct leaf_entry) entries; /* in order, and after them one whose leaf is `count` */
    VECTOR(uint64_t) scratch;
};

void leaf_block_free(struct leaf_block *block);

struct leaf_source {
    uint64_t positions;
    const struct strands *strands;       /* if the buckets sort them */
    const struct suffixes *suffixes;     /* otherwise */
    const struct position_set *barriers; /* NULL if the leaves of a bucket are cut already */
    const struct position_lists *lists;
    uint32_t least_length; /* a smaller lcp counts as 0 */
    unsigned threads;
};

/* Some neighbouring leaves of a bucket. */
struct leaf_words {
    const suffix_word *words;
    uint32_t count;
    uint32_t last_lcp; /* replaces that of the last word, unless it is AS_STORED */
};

#define AS_STORED UINT32_MAX

/*
 * Fills a block with at most BLOCK_LEAVES leaves. The matcher finds the lcps that do not fit their
 * words. False if memory is short.
 */
bool unpack_leaves(struct leaf_block *block, const struct leaf_source *source,
                   struct matcher *matcher, struct leaf_words leaves);

typedef cst_status leaf_consumer(void *context, const struct leaf_block *block);

/*
 * Gives `consume` the leaves of the suffix array from a rank on, in order. Other threads make the
 * blocks.
 */
cst_status stream_leaves(const struct leaf_source *source, uint32_t first_rank,
                         leaf_consumer *consume, void *context);

#endif
