/* The range of an axis, and its commands for gnuplot. */
#ifndef PLOT_AXIS_H
#define PLOT_AXIS_H

#include <stdbool.h>
#include <stdint.h>

#include "buffers/buffer.h"

enum scale {
    FROM_ZERO,
    FROM_ZERO_IF_NEAR, /* else from the least value, as suits a region of a record */
    LOGARITHMIC_IF_WIDE,
    LOGARITHMIC /* with room around the values */
};

struct axis {
    double least, most;
    bool logarithmic;
};

#define EMPTY_AXIS ((struct axis){UINT32_MAX, 0, false})

/* Makes an axis reach a value, and returns the value. */
double widen(struct axis *axis, double value);

/* Gives an axis its final range, once it reaches all values. */
void settle_axis(struct axis *axis, enum scale scale);

/* Returns how far along an axis a value lies, from 0 to 1. */
double share_of_axis(struct axis axis, double value);

/* Returns the least of 1, 2 or 5 times a power of ten that fills a span in so many steps. */
double round_step(double span, int most_steps);

/* Set the range and the tics of the axis 'x' or 'y'. */
void set_range(struct buffer *script, char name, struct axis axis, bool padded);
void set_tics(struct buffer *script, char name, struct axis axis, int most_tics, bool labelled);

#endif
