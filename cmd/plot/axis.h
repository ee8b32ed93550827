/* The range of an axis, its place on the canvas, and its tics. */
#ifndef PLOT_AXIS_H
#define PLOT_AXIS_H

#include <math.h>

#include "plot/canvas.h"

enum scale {
    FROM_ZERO,
    FROM_ZERO_IF_NEAR, /* else from the least value, as suits a region of a record */
    LOGARITHMIC_IF_WIDE,
    LOGARITHMIC /* with room around the values */
};

enum direction {
    ACROSS,
    UP
};

struct axis {
    double least, most;
    double from, to; /* the pixels of those two */
    bool logarithmic, is_hidden, has_grid;
    bool is_bare; /* of numbers; inner panels share those at the edge of the grid */
};

#define EMPTY_AXIS ((struct axis){.least = INFINITY})

/* Makes an axis reach a value, and returns the value. */
double widen(struct axis *axis, double value);

/* Gives an axis its final range, once it reaches all values. */
void settle_axis(struct axis *axis, enum scale scale);

/* Returns where a value lies. One beyond the axis lies at its end. */
double pixel_of(const struct axis *axis, double value);

/* Returns the least of 1, 2 or 5 times a power of ten that fills a span in so many steps. */
double round_step(double span, double most_steps);

struct numeral {
    char text[24];
};

/* Writes a number as 0.25, 150, 2.5k or 61.75M, with at most so many digits. */
struct numeral numeral_of(double value, int digits);

/* Draws a line through a box, at a pixel of the axis in a direction. */
void draw_rule(struct canvas *canvas, struct box box, enum direction direction, double pixel,
               unsigned colour);

/* Draws an axis at the edge of a box, which it need not fill. */
void draw_axis(struct canvas *canvas, struct box box, enum direction direction, struct axis axis);

#endif
