/*
 * A picture is a way to draw a kind of table, and a figure is one table as a picture has read it.
 * A figure holds the picture's items in a panel for each record, and never looks into them.
 */
#ifndef PLOT_FIGURE_H
#define PLOT_FIGURE_H

#include "plot/axis.h"
#include "plot/table.h"

enum {
    MAX_PANELS = 48,
    MAX_SERIES = 8 /* with a colour and a label of their own */
};

struct panel {
    char *record;
    void *items;
    size_t item_size, count, capacity;
};

static inline const void *item_at(const struct panel *panel, size_t at)
{
    return (const char *)panel->items + at * panel->item_size;
}

struct figure {
    const struct picture *picture;
    const struct view *view;
    void *state; /* the picture's own; it starts zeroed */
    struct panel panels[MAX_PANELS];
    size_t panel_count;
    bool pooled; /* the first panel has the items of all records */
    struct axis x, y;
    struct buffer x_title;
    struct buffer labels; /* each with its NUL */
    struct series {
        size_t id, label;
    } series[MAX_SERIES];
    size_t series_count; /* over MAX_SERIES if there are too many for a key */
};

/* One of the tables that a picture draws. */
struct view {
    const char *value_column, *x_title, *y_title;
    const char *label_column; /* or NULL */
};

struct pen;

/* A picture's steps come in this order. `accepts`, `arrange` and `draw` may be NULL. */
struct picture {
    const char *columns[2];   /* that all of its views need */
    const struct view *views; /* the first that fits is taken; a zeroed one ends them */
    bool (*accepts)(const struct table *table); /* at its first line, a header or else a row */
    size_t item_size, state_size;
    void (*read_row)(struct figure *figure, struct table *table);
    void (*arrange)(struct figure *figure);

    enum scale x_scale, y_scale;
    enum panel_shape {
        SQUARE,
        STRIP,
        TALL_STRIP,
        LINE_FOR_EACH_UNIT /* of the vertical axis */
    } shape;
    bool has_bars; /* which reach the ends of the horizontal axis */
    void (*write_item)(struct pen *pen, const struct panel *panel, size_t at);
    const char *style, *pooled_style; /* what follows `plot DATA`; the second only if it differs */
    /* In place of those: sets a panel's vertical axis and labels, and returns its style. */
    const char *(*draw)(struct pen *pen, const struct panel *panel);
};

/* Opens a figure if the picture can draw the table. */
bool open_figure(struct figure *figure, const struct picture *picture, const struct table *table);
void close_figure(struct figure *figure);

struct span {
    double start, end;
};

/* Reads a span of the record, and makes the horizontal axis reach it. */
struct span read_span(struct figure *figure, struct table *table, const char *start,
                      const char *end);

struct panel *panel_of(struct figure *figure, const char *record);
void add_item(struct figure *figure, const char *record, const void *item);
void pool_panels(struct figure *figure);
void sort_panels(struct figure *figure, int (*compare)(const void *, const void *));

/* Lists a series in the key, unless it is there. Its label is a cell and then an ending. */
void add_series(struct figure *figure, size_t id, const char *cell, const char *ending);

/* Returns the colour of a series, from 1. If there are too many series, all have the first. */
unsigned colour_of(const struct figure *figure, size_t id);

#endif
