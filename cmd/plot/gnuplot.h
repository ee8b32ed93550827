/* gnuplot as a child process. */
#ifndef PLOT_GNUPLOT_H
#define PLOT_GNUPLOT_H

#include "buffers/buffer.h"

/* Runs the script and sends the picture to the output. Any failure ends the tool. */
void run_gnuplot(const struct buffer *script);

#endif
