/* The positions at which a factor of one length starts that has enough copies. */
#ifndef MASKING_STARTS_H
#define MASKING_STARTS_H

#include "base/position_set.h"
#include "masking/collector.h"

/* Returns the search for the repeats of a text, which is its own pool. */
struct copy_search search_within(const cst_text *text, cst_repeat_rule rule, uint64_t *flags);

/* Sorts a text for a search. Unless `barriers` is NULL, it gets the text's, which the caller frees.
 */
cst_status flag_starts(const cst_text *text, const struct copy_search *search,
                       const cst_options *options, struct position_set *barriers);

#endif
