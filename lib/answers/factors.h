/* What the searches for partial covers and partial seeds share: length bounds, and ties. */
#ifndef ANSWERS_FACTORS_H
#define ANSWERS_FACTORS_H

#include "base/memory.h"
#include "cst.h"

/* Inclusive, and empty if min > max. */
struct lengths {
    uint32_t min, max;
};

static inline struct lengths allowed_lengths(const cst_options *options)
{
    return (struct lengths){options ? MAX(options->min_length, 1) : 1,
                            options && options->max_length ? options->max_length : UINT32_MAX};
}

static inline bool has_length(struct lengths lengths, uint32_t length)
{
    return length >= lengths.min && length <= lengths.max;
}

/* Those of the lengths that lie on the edge above a node. */
static inline struct lengths clip_edge(const cst_node *node, struct lengths lengths)
{
    return (struct lengths){MAX(node->parent_length + 1, lengths.min),
                            MIN(node->length, lengths.max)};
}

typedef VECTOR(cst_factor) factor_list;

/*
 * Keeps the shortest factors offered so far, and lowers `lengths->max` to their length; none that
 * is longer may be offered. False if memory is short.
 */
bool keep_shortest(factor_list *shortest, struct lengths *lengths, cst_factor factor);

/* If `status` is CST_OK, visits the factors by length and start. Frees them in any case. */
cst_status report_factors(cst_status status, factor_list *factors, cst_factor_visitor *visit,
                          void *context);

#endif
