/*
 * From links to the spans of arrays, as cst-arrays(1) defines them: links of like gaps make
 * *chains*, chains that overlap make *clusters*, and near clusters with the same k-mers make an
 * array.
 */
#ifndef ARRAYS_CHAINS_H
#define ARRAYS_CHAINS_H

#include "arrays/links.h"

typedef VECTOR(struct range) range_list;

/* Lists the arrays in order. They do not overlap. */
bool find_array_spans(const link_list *links, uint32_t max_gap, uint32_t kmer_length,
                      range_list *arrays);

#endif
