/* From the rows of a table to a figure. The columns decide which. */
#ifndef PLOT_TABLE_READER_H
#define PLOT_TABLE_READER_H

#include "plot/figure.h"
#include "sources/files.h"

/* A figure in the making, and the columns that it is made from. */
struct sketch {
    struct figure figure;
    size_t x_at, y_at, end_at, label_at, detail_at;
};

/* Set `ranks` and zero the rest. */
struct table_reader {
    bool ranks;

    char *header;
    size_t column_count, query_at, strand_at, fraction_at,
        window_at; /* a column is at 0 if the table lacks it */
    /* Both grow until a record shows a second window. Either may lack a view. */
    struct sketch by_window, by_row;
    struct buffer last_record;
    size_t records;         /* so far, counting each change of name */
    bool has_shared_window; /* by several rows */
};

/* Takes a line of the table. Its context is the reader. */
line_taker take_table_line;

/*
 * Returns the finished figure after the last line, or NULL if there was no header. It stays the
 * reader's.
 */
struct figure *choose_figure(struct table_reader *reader);

void table_reader_free(struct table_reader *reader);

#endif
