/* A panel's points as lines of numbers, without those that would not show. */
#ifndef PLOT_POINTS_H
#define PLOT_POINTS_H

#include "plot/layout.h"

/* Each line is `x y end`; for TRACKS it is `x y colour`, with a blank line after each series. */
void write_points(struct buffer *script, const struct figure *figure, const struct layout *layout,
                  const struct panel *panel);

#endif
