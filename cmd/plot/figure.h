/* The points that a plot shows, in a panel for each record. */
#ifndef PLOT_FIGURE_H
#define PLOT_FIGURE_H

#include <stdbool.h>
#include <stdint.h>

#include "buffers/buffer.h"

enum {
    MAX_PANELS = 48,
    MAX_SERIES = 8, /* with a colour and a label of their own */
    MAX_RANKS = 100,
    MOST_BINS = 400 /* along the longest record */
};

enum shape {
    CURVE,  /* (x, y) */
    BARS,   /* from x to `end`, of height y */
    TRACKS, /* the same as a line for each series */
    CLOUD,  /* (x, y), in great numbers */
    RANGES, /* at x, from y to `end` */
    RANKS,  /* of length x, at rank y */
    SHARES, /* from x to `end`, and drawn as BARS of the share that those cover */
    ARRAYS  /* from x to `end` at height y, and again at height `detail` */
};

/* A kind of table, known by the columns that it has. */
struct view {
    enum shape shape;
    const char *x_column, *y_column, *end_column;
    const char *label_column; /* or NULL */
    const char *x_title, *y_title;
    const char *detail_column; /* or NULL */
    const char *absent_column; /* which tells another kind of table, or NULL */
};

struct point {
    double x, y, end, detail;
    /*
     * Of TRACKS its series, and of SHARES the number of its record. Of RANKS it is the offset in
     * `labels` of its name, which a remark follows.
     */
    size_t label;
};

struct panel {
    char *record;
    LIST(struct point) points;
};

/* Starts zeroed. */
struct figure {
    const struct view *view;
    struct panel panels[MAX_PANELS];
    size_t panel_count;
    bool pooled; /* there are too many records, so the first panel has all points */
    double last_x;
    bool x_has_risen;
    uint32_t bin; /* the width of the bars of SHARES */

    struct buffer labels; /* each with its NUL */
    struct series {
        size_t id, label;
    } series[MAX_SERIES];
    size_t series_count; /* over MAX_SERIES if there are too many */
};

/*
 * Adds a point to the panel of a record, whose name need not end in a NUL, and returns that panel.
 */
const struct panel *add_point(struct figure *figure, const char *record, size_t size,
                              struct point point);

/* Puts the points in the order in which they are drawn. */
void finish_figure(struct figure *figure);

void figure_free(struct figure *figure);

/* Whether RANKS have a bar for each record, and not for each factor. */
static inline bool ranks_records(const struct view *view)
{
    return view->shape == RANKS && !view->label_column;
}

static inline bool has_bars(enum shape shape)
{
    return shape == BARS || shape == SHARES;
}

static inline bool runs_along_record(enum shape shape)
{
    return has_bars(shape) || shape == TRACKS || shape == CLOUD || shape == ARRAYS;
}

/*
 * Returns the least of 1, 2 or 5 times a power of ten that fills a span in at most so many steps.
 */
double round_step(double span, int most_steps);

#endif
