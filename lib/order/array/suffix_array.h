/* The suffixes in order. The end of the text is less than every symbol. */
#ifndef ORDER_ARRAY_SUFFIX_ARRAY_H
#define ORDER_ARRAY_SUFFIX_ARRAY_H

#include "cst.h"
#include "text/string_view.h"

/* Whether a string gets induced sorting, in O(n), and not libdivsufsort, in O(n log n). */
bool sorts_by_induction(const struct string *string, cst_sorter asked);

/* Writes the suffix array into `order`, which has room for it. */
bool sort_suffixes(const struct string *string, cst_sorter asked, uint32_t *order);

/* Returns CST_BAD_INDEX unless `order` is the suffix array of the string. Takes linear time. */
cst_status check_suffixes(const struct string *string, const uint32_t *order);

#endif
