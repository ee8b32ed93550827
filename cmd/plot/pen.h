/* What a picture writes into the script for one panel. Sizes are in pixels. */
#ifndef PLOT_PEN_H
#define PLOT_PEN_H

#include "plot/figure.h"

enum {
    LINE_HEIGHT = 20,
    PIXELS_PER_CHARACTER = 9
};

#define DOTS "using 1:2 with points pt 7 ps 0.4"

struct pen {
    struct buffer *script;
    const struct figure *figure;
    int width, height;
    bool is_leftmost; /* in the grid; the others share its labels */
    bool has_last;
    double last[3]; /* that write_distinct has written */
    uint8_t
        *dots; /* for each dot of the panel, a bit for each colour that write_dot has put there */
};

/* Each writes a line of data. The last two leave out what would not show. */
void write_numbers(struct pen *pen, double x, double y, double third);
void write_distinct(struct pen *pen, double x, double y, double third, struct axis third_axis);
void write_dot(struct pen *pen, double x, double y, unsigned colour);

void set_y_axis(struct pen *pen, struct axis axis, bool labelled);

/*
 * Adds a cell's text as a quoted string. Every byte is written in octal, so none can end the string
 * or start a substitution. What could not be shown is spelled \xHH.
 */
void add_name(struct buffer *script, const char *cell, int max_characters);

#endif
