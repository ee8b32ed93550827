/*
 * Turns leaves into the nodes of the Cover Suffix Tree. The *main* sweep, on the calling thread,
 * sees the whole tree. A *side* sweep does one subtree for it, on any thread, and leaves that
 * subtree's root to be grafted on.
 */
#ifndef TREE_SWEEP_H
#define TREE_SWEEP_H

#include "tree/plan.h"
#include "tree/tree.h"

/* A range of leaves, from `rank` to the current one, and their common prefix. */
struct subtree {
    uint32_t depth;
    uint32_t rank;
    uint32_t first, last; /* occurrence */
};

/* A node is maximal if some leaf of it but the first follows another symbol than the leaf before.
 */
struct left_context {
    uint32_t last_start;  /* of the latest leaf */
    uint32_t lcp_next;    /* its common prefix with the next */
    uint32_t last_change; /* the rank of the latest such leaf, or 0 */
};

struct sweep {
    const struct sweep_plan *plan;
    const cst_text *text;
    const struct string *string;
    const struct packed_text *packed; /* without digits, if the tree has a suffix array */
    const struct marks *marks;
    const struct position_set *barriers;
    bool is_main;

    /* Whether the leaves lie side by side among the sorted leaves, and rank 0 at which place. */
    bool has_places;
    uint32_t first_place;

    uint32_t rank;                /* of the next leaf */
    VECTOR(struct subtree) stack; /* starts with the root */
    struct left_context left;
    struct pending pending;
    uint32_t max_depth; /* of the marks that `pending` has room for */
    byte_vector found;
    cst_status status;
    size_t closed_count;
    cst_node closed[NODE_BATCH];
    uint32_t closed_ranks[NODE_BATCH]; /* of their first leaves */
};

/* The root of a subtree that is swept but for the edge above it. Starts zeroed; free `marks`. */
struct graft {
    struct subtree root;
    uint32_t leaves, last_change;
    VECTOR(struct pending_mark) marks; /* at its depth or above */
};

/* Allocates nothing. */
void sweep_open(struct sweep *sweep, const struct sweep_plan *plan, const struct tree *tree,
                bool is_main);
void sweep_free(struct sweep *sweep);

/* Before a tree or a subtree, in which no common prefix is over `deepest`. */
cst_status sweep_begin(struct sweep *sweep, uint32_t deepest);

/* After a subtree: gives back the memory that a deep one took. */
void sweep_trim(struct sweep *sweep);

/* The sweep is its context. A side sweep leaves its findings in `found`. */
leaf_consumer sweep_block;

/* The depth of the shallowest open node: with that as its common prefix, a leaf ends a subtree. */
static inline uint32_t root_depth(const struct sweep *sweep)
{
    return sweep->stack.items[1].depth;
}

/* Ends a side sweep that has only that node open. */
cst_status cut_graft(struct sweep *sweep, struct graft *graft);

/* Passes a subtree as a block passes a leaf, but for its common prefix with the next leaf. */
cst_status sweep_graft(struct sweep *sweep, const struct graft *graft);
cst_status sweep_past_graft(struct sweep *sweep, uint32_t lcp_next);

#endif
