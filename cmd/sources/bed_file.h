/* BED rows, and the tables of these tools, as intervals. cst-formats(5) says what is accepted. */
#ifndef SOURCES_BED_FILE_H
#define SOURCES_BED_FILE_H

#include "sources/fields.h"
#include "sources/files.h"
#include "sources/intervals.h"

/* Set the first two fields and zero the rest. Free `fields`. */
struct bed_reader {
    struct interval_list *list;
    const char *file;

    struct fields fields;
    bool past_first_row, has_interval;
    bool in_own_table;
    size_t name_column;  /* of that table, or 0 */
    size_t full_cells;   /* of the latest row without a gap whose fourth cell may be a number */
    size_t gapped_cells; /* of the latest row with an empty cell before its end */
    uint64_t gapped_line;
    char fault[256], title_fault[320];
};

/* Takes a line of a BED file. Its context is the reader. */
line_taker take_bed_line;

/* Adds the rows of a file to a list. A fault ends the tool. */
void read_bed_file(struct interval_list *list, const char *path);

#endif
