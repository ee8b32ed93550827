/* gnuplot as a child process. */
#ifndef PLOT_GNUPLOT_H
#define PLOT_GNUPLOT_H

#include "sinks/sink.h"

/* Runs the script and sends the picture to the sink. Any failure ends the tool. */
void run_gnuplot(struct sink *sink, const struct buffer *script);

#endif
