/* How much of a text is unique, mappable and repeated, for every length at once. */
#ifndef UNIQUE_BY_LENGTH_H
#define UNIQUE_BY_LENGTH_H

#include "tree/edges.h"
#include "unique/longest_repeats.h"

enum {
    ROWS_IN_BLOCK = 1024
};

cst_status visit_by_length(const struct order *order, const struct longest_repeats *repeats,
                           struct lengths lengths, cst_length_rows_visitor *visit, void *context);

#endif
