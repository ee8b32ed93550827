/*
 * What an answer asks of a sweep. The nodes come children first and left to right, but subtrees
 * are swept side by side. So an answer has two halves: any thread *sifts* a batch of nodes and
 * keeps the few findings that may matter, and the calling thread *takes* them in the nodes' order.
 */
#ifndef TREE_PLAN_H
#define TREE_PLAN_H

#include <stdatomic.h>

#include "tree/edges.h"
#include "tree/marks.h"
#include "tree/pending.h"

enum {
    NODE_BATCH = 256,
    MAXIMAL_REPEAT = 8, /* a branching node whose occurrences do not all follow one symbol */
    /* No node, but the longest factor in the scope above one whose coverage does not fit. */
    CLIPPED = 16
};

/*
 * A node's positions have 32 bits, so on two strands they are told in the terms of each: `start` is
 * the first occurrence on the first strand, or else n; and `last_start` is the last one on the
 * other strand, less n, or else 0.
 */

/* Appends the findings in at most NODE_BATCH nodes to `found`. Several threads call it at once. */
typedef cst_status node_sifter(void *context, const cst_node *nodes, size_t count,
                               byte_vector *found);

/*
 * A sifter for an answer that needs the leaves of some nodes. Those of node i lie side by side
 * among the held leaves, from `places[i]` on. `places` is NULL for nodes that span several
 * subtrees.
 */
typedef cst_status placed_node_sifter(void *context, const cst_node *nodes, const uint32_t *places,
                                      size_t count, byte_vector *found);

/* Gets the leaves to which the findings taken since its last call refer, before they are lost. */
typedef cst_status leaf_keeper(void *context, struct held_leaves leaves);

/* For sifters: appends a finding of any type. False if memory is short. */
#define ADD_FINDING(found, finding)                                                                \
    (RESERVE(found, sizeof(finding)) &&                                                            \
     (memcpy((found)->items + (found)->count, &(finding), sizeof(finding)),                        \
      (found)->count += sizeof(finding), true))

/* For takers: goes through the findings of one type in `size` bytes. */
#define FOR_EACH_FINDING(type, finding, findings, size)                                            \
    for (const type *(finding) = (findings), *last_ = (finding) + (size) / sizeof(type);           \
         (finding) < last_; (finding)++)

/*
 * The threads that sift nodes share a bound: what some finding has reached. Two that set it at once
 * may leave the weaker value, which lets more through and changes no answer.
 */
#define READ_BOUND(bound) atomic_load_explicit(&(bound), memory_order_relaxed)
#define SET_BOUND(bound, value) atomic_store_explicit(&(bound), value, memory_order_relaxed)

/*
 * Makes the marks of a marker at `position` of its strand, and adds them to `pending`. In the tree
 * of an index, `slot` tells it from all other markers.
 */
typedef void mark_deliverer(void *context, struct marker marker, size_t slot, uint32_t position,
                            struct pending *pending);

/* Delivers the usual three: the lower mark, the upper mark and the half of a square. */
mark_deliverer deliver_marks;

struct sweep_plan {
    struct scope scope;
    /* If not 0, the maximal repeats of this length or more have the kind MAXIMAL_REPEAT too. */
    uint32_t least_maximal;

    /*
     * Without a sifter, the findings are the nodes, all is swept on the calling thread, and all
     * nodes closed so far are taken before a mark is delivered.
     */
    node_sifter *sift;
    placed_node_sifter *sift_with_places; /* in place of `sift`, and with `keep_leaves` */
    leaf_keeper *keep_leaves;
    cst_sink *take;
    bool finds_much;  /* a finding for most nodes, so few buckets' findings may wait in memory */
    bool only_marked; /* leaves without marks may be left out */

    mark_deliverer *deliver; /* if not NULL, replaces deliver_marks */
    /* If not NULL, is told of a slot and its lower depth a little ahead, to prefetch. */
    void (*foresee)(void *context, size_t slot, uint32_t depth);
    void *context;
};

/*
 * Whether a node of some length may come without all its leaves, and so with wrong counts. For
 * exact parents, the sieve keeps only some leaves of the repeats that are not maximal.
 */
static inline bool may_lack_leaves(const struct sweep_plan *plan, uint32_t length)
{
    return plan->only_marked || length < plan->scope.min_length ||
           (plan->scope.only_maximal && plan->scope.exact_parents);
}

static inline bool has_sifter(const struct sweep_plan *plan)
{
    return plan->sift || plan->sift_with_places;
}

#endif
