/* A table, reduced to the points that a plot shows. */
#ifndef PLOT_FIGURE_H
#define PLOT_FIGURE_H

#include "buffers/buffer.h"
#include "sources/files.h"

enum {
    MAX_PANELS = 48
};

enum shape {
    CURVE, /* (x, y) */
    BARS,  /* from x to `end`, of height y */
    RANGES /* at x, from y to `end` */
};

/* A kind of table, known by the columns that it has. */
struct view {
    enum shape shape;
    const char *x_column, *y_column, *end_column;
    const char *x_title, *y_title;
};

struct point {
    double x, y, end;
};

struct panel {
    char *record;
    LIST(struct point) points;
};

/* Starts zeroed. */
struct figure {
    const struct view *view; /* NULL until the header is read */
    char *header;
    size_t x_at, y_at, end_at, column_count;
    struct panel panels[MAX_PANELS];
    size_t panel_count;
    bool pooled; /* there are too many records, so the first panel has all points */
};

/* The figure is its context. */
line_taker take_table_line;
void figure_free(struct figure *figure);

#endif
