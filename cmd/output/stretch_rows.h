/* The tables of stretches, which cst-mask and cst-unique share: rows, BED and the two summaries. */
#ifndef OUTPUT_STRETCH_ROWS_H
#define OUTPUT_STRETCH_ROWS_H

#include "output/record_walk.h"

/* Starts zeroed. It is the context of the writer, and all threads may share it. */
struct stretch_tables {
    struct file_tally *by_file; /* of each input */

    /* Of a stretch that goes on in the next fragment. */
    struct buffer shown;
    uint64_t line;
};

/* Both follow the mode of the settings. */
const char *stretch_columns(const struct settings *settings);
const struct record_writer *open_stretch_tables(struct stretch_tables *tables,
                                                const struct settings *settings);

/* Writes the rows of --by-file, after the last subject, and frees the tables. */
void finish_stretch_tables(struct table *table, struct stretch_tables *tables);

#endif
