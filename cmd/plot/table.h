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
    bool has_bad_number;
};

/* Opens a table at its first line. */
struct table open_table(const char *line, bool is_header);
void close_table(struct table *table);

/* Makes a line the current row. False if it has more or fewer cells than the header. */
bool start_row(struct table *table, const char *line);

bool has_column(const struct table *table, const char *column);

/* Returns a cell, which ends at a tab or a NUL. The first stands in for one that is missing. */
const char *cell_in(const struct table *table, const char *column);

/* Whether there is such a column, with a number from 0 to UINT32_MAX. If so, it is stored. */
bool find_number(const struct table *table, const char *column, double *number);

/* Returns a number that the row must have. Otherwise it sets `has_bad_number`. */
double number_in(struct table *table, const char *column);

#endif
