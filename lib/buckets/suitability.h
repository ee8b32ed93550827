/* Tells from a sample which sorter suits a text. A wrong guess costs only time. */
#ifndef BUCKETS_SUITABILITY_H
#define BUCKETS_SUITABILITY_H

#include "text/text.h"

/*
 * Whether the text is mostly bases, in long segments, and not mostly copies of a short string. A
 * long text is known to be bases and has no other way, so only the last can count against it.
 */
bool suits_packing(const cst_text *text, const struct string *string);

#endif
