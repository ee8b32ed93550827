/* The cells of a table's current row, by the names of their columns. */
#ifndef PLOT_TABLE_H
#define PLOT_TABLE_H

#include <stdbool.h>

#include "buffers/buffer.h"

typedef LIST(const char *) cell_list;

struct table {
    char *header; /* or NULL */
    const char *row;
    cell_list names, cells; /* of the header and of the row */
    struct buffer record;   /* the row's first cell, as a string */
    size_t record_number;   /* which counts each change of name */
    bool is_paf;
    const char *fault; /* of a row, or NULL */
};

/* Whether a line has the twelve cells of PAF, with a strand in the fifth. */
bool is_paf(const char *line);

/* Opens a table at its first line. PAF has no header, so it is given one. */
struct table open_table(const char *line, bool is_header);
void close_table(struct table *table);

/* Makes a line the current row. One whose cells do not fit the header sets `fault`. */
void start_row(struct table *table, const char *line);

bool has_column(const struct table *table, const char *column);

/* Returns a cell, which ends at a tab or a NUL. The first stands in for one that is missing. */
const char *cell_in(const struct table *table, const char *column);

/* Returns the size of a cell, as printf takes it. */
int size_of_cell(const char *cell);

/* Whether there is such a column, with a number from 0 to 10^15. If so, it is stored. */
bool find_number(const struct table *table, const char *column, double *number);

/* Returns a number that the row must have. Otherwise it sets `fault`. */
double number_in(struct table *table, const char *column);

#endif
