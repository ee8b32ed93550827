/* A figure in gnuplot's language. */
#ifndef PLOT_SCRIPT_H
#define PLOT_SCRIPT_H

#include "plot/figure.h"

enum picture_format {
    SVG,
    PNG,
    PDF
};

/* Writes the gnuplot commands and data for a grid of panels on shared axes. */
void write_script(struct buffer *script, const struct figure *figure, enum picture_format format);

#endif
