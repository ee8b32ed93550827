/* The positions at which a repeated factor of one length starts. */
#ifndef MASKING_STARTS_H
#define MASKING_STARTS_H

#include "tree/tree.h"

/*
 * Sets their bits in `flags`, for the first strand. The tree needs only its leaves, and may change
 * its sorter on the way.
 */
cst_status flag_repeated_starts(struct tree *tree, cst_repeat_rule rule, uint64_t *flags);

#endif
