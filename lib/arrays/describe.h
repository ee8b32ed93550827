/* The columns of an array, from the links that lie within it. */
#ifndef ARRAYS_DESCRIBE_H
#define ARRAYS_DESCRIBE_H

#include "arrays/links.h"

/* Makes the array of a span. Its period is 0 if it holds no link. */
bool describe_array(const link_list *links, uint32_t kmer_length, struct range span,
                    cst_array *array);

#endif
