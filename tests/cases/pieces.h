/* Holds a reader that divides its records against one that gives them whole. */
#ifndef CASES_PIECES_H
#define CASES_PIECES_H

#include "cst.h"

/* The sizes of the pieces, of their overlap and of the reads follow from the size of the file. */
void check_pieces(const char *bytes, size_t size, const cst_read_options *options,
                  const cst_read_settings *settings);

#endif
