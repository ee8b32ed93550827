/* The positions at which a factor of one length starts that has enough copies. */
#ifndef MASKING_STARTS_H
#define MASKING_STARTS_H

#include "masking/collector.h"
#include "order/order.h"

/* Returns the search for the repeats of a text, which is its own pool. */
struct copy_search search_within(const cst_text *text, cst_repeat_rule rule, uint64_t *flags);

/* Open the order with `is_filtered`. */
cst_status flag_starts(struct order *order, const struct copy_search *search);

#endif
