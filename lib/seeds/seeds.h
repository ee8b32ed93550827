/*
 * All seeds. A factor of length d, first at f, is a seed when
 *
 *   1. its occurrences leave no gap between the first and the last,
 *   2. the right overhang reaches the last one, and
 *   3. the left overhang reaches the first: border[f + d] >= f.
 *
 * On an edge, the first two hold for one range of lengths. The third is not monotone, and the two
 * representations differ in how they meet it.
 */
#ifndef SEEDS_SEEDS_H
#define SEEDS_SEEDS_H

#include "seeds/overhangs.h"
#include "tree/edges.h"

typedef VECTOR(cst_package) package_list;

/* Whether a node meets condition 1, and some border is long enough for condition 3. */
static inline bool may_be_seed(const struct borders *borders, const cst_node *node)
{
    return node->start <= borders->longest_of_prefix &&
           node->coverage == node->last_start + node->length - node->start;
}

/* Returns the lengths on an edge that meet conditions 1 and 2. */
static inline struct lengths closed_to_the_right(const struct borders *borders, uint32_t n,
                                                 const cst_node *node)
{
    if (!may_be_seed(borders, node))
        return (struct lengths){1, 0};
    /* Occurrences that only touch have a square between them, so they touch at a node. */
    uint32_t gapless = node->nov == 1 ? node->parent_length + 1 : node->length;
    return (struct lengths){MAX(gapless, tail_period(borders, n, node)), node->length};
}

static inline cst_status report_packages(const package_list *packages, cst_package_visitor *visit,
                                         void *context)
{
    cst_status status = CST_OK;
    for (size_t i = 0; status == CST_OK && i < packages->count; i++)
        status = visit(context, &packages->items[i]);
    return status;
}

#endif
