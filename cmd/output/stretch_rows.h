/* The tables of stretches, which cst-mask and cst-unique share: rows, BED and the two summaries. */
#ifndef OUTPUT_STRETCH_ROWS_H
#define OUTPUT_STRETCH_ROWS_H

#include "output/record_walk.h"

/* Both follow the mode of the settings. */
const char *stretch_columns(const struct settings *settings);
struct record_walk open_stretch_walk(const struct settings *settings);

/* Writes the rows of --by-file, after the last subject, and closes that walk. */
void finish_stretch_walk(struct table *table, void *walk);

#endif
