/* A figure in gnuplot's language. */
#ifndef PLOT_SCRIPT_H
#define PLOT_SCRIPT_H

#include "plot/figure.h"

enum picture_format {
    SVG,
    PNG,
    PDF
};

/* Lays a figure out as a grid of panels on shared axes, and writes its commands and data. */
void write_script(struct buffer *script, struct figure *figure, enum picture_format format);

#endif
