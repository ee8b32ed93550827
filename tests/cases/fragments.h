/* Holds a reader that divides its records against one that gives them whole. */
#ifndef CASES_FRAGMENTS_H
#define CASES_FRAGMENTS_H

#include "cst.h"

/* The sizes of the fragments, of their overlap and of the reads follow from the size of the file.
 */
void check_fragments(const char *bytes, size_t size, const cst_read_options *options,
                     const cst_read_settings *settings);

#endif
