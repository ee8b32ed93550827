/*
 * Lines, boxes and labels, in pixels from the top left, and the script that has gnuplot show them.
 *
 * What is drawn first lies on top. A shape that earlier ones of its colour would hide is left out,
 * so that the script grows with the area and not with the rows. So is a label that touches another.
 */
#ifndef PLOT_CANVAS_H
#define PLOT_CANVAS_H

#include <stdint.h>

#include "plot/label.h"

enum picture_format {
    SVG,
    PNG,
    PDF
};

enum {
    LINE_HEIGHT = 20,
    MAX_SERIES = 8, /* the colours below this tell series apart, also for the colour-blind */
    GREY = MAX_SERIES,
    FAINT,
    BLACK
};

struct ink {
    unsigned colour;
    double width;  /* of a line, whose ends are round; 0 fills a box */
    double pallor; /* the share of white */
};

struct point {
    double x, y;
};

struct box {
    double left, top, right, bottom;
};

struct label {
    const char *cell;
    struct point at; /* halfway up the letters */
    enum anchor {
        START,
        MIDDLE,
        END
    } anchor;
    double room; /* or 0 for any */
    bool is_factor, reads_upwards, is_heading, avoids_shapes;
};

struct canvas {
    double width, height;
    double zoom;       /* how many pixels of the picture make one of the canvas */
    double grain;      /* the side of a square in `colours` */
    uint16_t *colours; /* for each square, a bit for each colour that passes through it */
    /* The shapes of one ink share a layer, which lies at the depth of the first. */
    LIST(struct layer {
        struct ink ink;
        struct buffer data;
    }) layers;
    size_t closed_layers; /* the first so many take no more shapes */
    LIST(struct box) label_boxes;
    struct buffer *script;
};

struct canvas open_canvas(struct buffer *script, enum picture_format format, struct point size,
                          double zoom);

/* Finishes the script. */
void close_canvas(struct canvas *canvas);

/*
 * A line from a point to itself is a dot. A box that is too thin to be seen becomes a line. It
 * counts as hidden if its level edge through `from` is.
 */
void draw_line(struct canvas *canvas, struct ink ink, struct point from, struct point to);
void draw_box(struct canvas *canvas, struct ink ink, struct point from, struct point to);

/* Returns whether there was room for the label. */
bool draw_label(struct canvas *canvas, struct label label);

#endif
