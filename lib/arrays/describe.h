/* The columns `matched` and `unit` of an array, from the links that lie within it. */
#ifndef ARRAYS_DESCRIBE_H
#define ARRAYS_DESCRIBE_H

#include "arrays/links.h"

/* Completes an array that has its span and its period. */
bool describe_array(struct link_cursor inside, uint32_t kmer_length, cst_array *array);

#endif
