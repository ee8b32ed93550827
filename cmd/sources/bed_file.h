/* BED rows, and the tables of these tools, as intervals. cst-formats(5) says what is accepted. */
#ifndef SOURCES_BED_FILE_H
#define SOURCES_BED_FILE_H

#include "files/files.h"
#include "sources/fields.h"
#include "sources/intervals.h"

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
    struct buffer fault, title_fault; /* each is written once, as a fault ends the reading */
};

struct bed_reader open_bed_reader(struct interval_list *list, const char *file);
void close_bed_reader(struct bed_reader *reader);

/* Takes a line of a BED file. Its context is the reader. */
line_taker take_bed_line;

/* Adds the rows of a file to a list. A fault ends the tool. */
void read_bed_file(struct interval_list *list, const char *path);

#endif
