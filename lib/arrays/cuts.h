/* A span may hold several arrays, and other text. It is cut until each part is one or the other. */
#ifndef ARRAYS_CUTS_H
#define ARRAYS_CUTS_H

#include "arrays/chains.h"

typedef VECTOR(cst_array) array_list;

/* Fills an empty list with the arrays of a span, in order. */
bool cut_span(const struct array_finder *finder, struct range span, array_list *arrays);

#endif
