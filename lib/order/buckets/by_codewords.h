/*
 * The buckets of flat strands, one for each string of prefix_bits. Such a string is some whole
 * codewords and the start of another. So a bucket holds some neighbouring children of one node: a
 * deep node if its symbols are common, and the root if they are rare.
 */
#ifndef ORDER_BUCKETS_BY_CODEWORDS_H
#define ORDER_BUCKETS_BY_CODEWORDS_H

#include "order/buckets/buckets.h"

extern const struct filing filing_by_codewords;

#endif
