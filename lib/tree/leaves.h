/*
 * Leaves as the sweep reads them: unpacked from a block of the order, and with the entries that are
 * listed under their positions. Unpacking takes all the random reads of a sweep, and what follows
 * is sequential.
 */
#ifndef TREE_LEAVES_H
#define TREE_LEAVES_H

#include "order/order.h"
#include "tree/position_lists.h"

/* An entry in the list of a leaf's position. */
struct leaf_entry {
    uint32_t leaf; /* its index among the unpacked leaves */
    struct entry entry;
    size_t slot; /* among those of all parts */
};

/* Starts zeroed, and grows as it is filled. */
struct unpacked_leaves {
    uint32_t count;
    uint64_t *starts;
    uint32_t *lcp_next;
    VECTOR(struct leaf_entry) entries; /* in order, and after them one whose leaf is `count` */
    VECTOR(uint64_t) scratch;
};

void unpacked_leaves_free(struct unpacked_leaves *leaves);

/*
 * Unpacks some leaves of a block whose marked positions are the occupied ones of `lists`. An lcp
 * under `least_length` becomes 0.
 */
bool unpack_leaves(struct unpacked_leaves *leaves, const struct sorted_block *block,
                   struct range part, const struct position_lists *lists, uint32_t least_length);

#endif
