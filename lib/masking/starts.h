/* The positions at which a repeated factor of one length starts. */
#ifndef MASKING_STARTS_H
#define MASKING_STARTS_H

#include "order/order.h"

/* Sets their bits in `flags`, which has one for each position of the first strand. */
cst_status flag_repeated_starts(struct order *order, cst_repeat_rule rule, uint64_t *flags);

#endif
