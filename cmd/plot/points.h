/* A panel's points as lines of numbers, without those that would not show. */
#ifndef PLOT_POINTS_H
#define PLOT_POINTS_H

#include "plot/layout.h"

/*
 * Writes a panel's data. Each line is `x y end`; for TRACKS and CLOUD it is `x y colour`, and a
 * blank line ends a track. For ARRAYS it is `x y end detail`.
 */
void write_points(struct buffer *script, const struct figure *figure, const struct layout *layout,
                  const struct panel *panel);

#endif
