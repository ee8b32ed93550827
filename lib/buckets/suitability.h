/* Tells from a sample which sorter suits a text. A wrong guess costs only time. */
#ifndef BUCKETS_SUITABILITY_H
#define BUCKETS_SUITABILITY_H

#include "text/text.h"

/* Whether the buckets can sort a text at all, however slowly. */
bool fits_buckets(const cst_text *text, const struct symbols *symbols);

/*
 * Returns NULL if the buckets suit the text: it is mostly bases, with few breaks, and not mostly
 * exact copies of a few strings. Otherwise it says, for a report, why a suffix array is better.
 */
const char *reason_for_suffix_array(const cst_text *text, const struct symbols *symbols);

#endif
