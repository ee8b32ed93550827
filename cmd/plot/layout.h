/* The grid of panels and the axes that they share. Sizes are in pixels. */
#ifndef PLOT_LAYOUT_H
#define PLOT_LAYOUT_H

#include "plot/figure.h"

enum {
    LEFT_MARGIN = 90,
    RIGHT_MARGIN = 30,
    BOTTOM_MARGIN = 60,
    GAP_ACROSS = 50,
    GAP_DOWN = 38,
    LINE_HEIGHT = 20,
    KEY_COLUMNS = 4,
    PIXELS_PER_CHARACTER = 9
};

struct axis {
    double least, most; /* of the values, unless it starts at 0 */
    bool logarithmic;
};

struct layout {
    int columns, rows, panel_width, panel_height, top_margin, width, height;
    struct axis x, y;
};

struct layout lay_out(const struct figure *figure);

/*
 * Returns a panel's vertical axis. A track has a scale of its own, so that one high peak does not
 * flatten those of other records.
 */
struct axis y_axis_of(const struct layout *layout, const struct figure *figure,
                      const struct panel *panel);

/* Returns how far along an axis a value lies, from 0 to 1. */
double share_of_axis(struct axis axis, double value);

#endif
