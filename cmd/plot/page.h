/* A figure on its page: the title, the key, and a grid of panels on shared axes. */
#ifndef PLOT_PAGE_H
#define PLOT_PAGE_H

#include "plot/figure.h"

struct page_options {
    enum picture_format format;
    const char *title;      /* or NULL */
    uint32_t width, height; /* or 0 for what suits the figure */
};

/* Draws a figure, and writes the script for gnuplot. */
void write_script(struct buffer *script, struct figure *figure, const struct page_options *options);

#endif
