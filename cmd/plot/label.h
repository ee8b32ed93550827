/* The text of a label. Widths are in pixels, and rather too great. */
#ifndef PLOT_LABEL_H
#define PLOT_LABEL_H

#include <stdbool.h>

#include "buffers/buffer.h"

/*
 * Adds the text for which a table's cell stands, and returns its width. What could not be seen is
 * spelled \xHH. To fit the room, a factor loses its end, a path its start, and a name its middle.
 */
double show_cell(struct buffer *shown, const char *cell, bool is_factor, double room);

double width_of(const char *cell, bool is_factor);

#endif
