/*
 * The buckets of packed strands. A base has a bucket for each string of digits that may follow it,
 * and a lone symbol has one.
 */
#ifndef ORDER_BUCKETS_BY_DIGITS_H
#define ORDER_BUCKETS_BY_DIGITS_H

#include "order/buckets/buckets.h"

extern const struct filing filing_by_digits;

#endif
