#include "plot/axis.h"

#include <math.h>
#include <sys/param.h>

enum {
    WIDE_RATIO = 200 /* of the greatest value to the least */
};

double widen(struct axis *axis, double value)
{
    axis->least = MIN(axis->least, value);
    axis->most = MAX(axis->most, value);
    return value;
}

void settle_axis(struct axis *axis, enum scale scale)
{
    double least = axis->least;
    double most = axis->most;
    if (scale == LOGARITHMIC)
        *axis = (struct axis){MAX(MIN(least, most) / 3, 1), 3 * MAX(most, 4), true};
    else if (scale == LOGARITHMIC_IF_WIDE && least >= 1 && most > least * WIDE_RATIO)
        axis->logarithmic = true;
    else if (scale != FROM_ZERO_IF_NEAR || least >= most || least <= most / 4)
        *axis = (struct axis){0, most > 0 ? most : 1, false};
}

double share_of_axis(struct axis axis, double value)
{
    return axis.logarithmic ? log(value / axis.least) / log(axis.most / axis.least)
                            : (value - axis.least) / (axis.most - axis.least);
}

double round_step(double span, int most_steps)
{
    double step = span > 1 ? 1 : 1e-4;
    for (unsigned k = 0; step * most_steps < span; k++)
        step *= k % 3 == 1 ? 2.5 : 2;
    return step;
}

void set_range(struct buffer *script, char name, struct axis axis, bool padded)
{
    double margin = padded ? (axis.most - axis.least) / 25 : 0;
    if (axis.logarithmic)
        buffer_format(script, "set logscale %c\nset %crange [%.10g:%.10g]\n", name, name,
                      axis.least / 1.3, axis.most * 1.3);
    else
        buffer_format(script, "set %crange [%.10g:%.10g]\n", name,
                      name == 'x' ? axis.least - margin : 0, axis.most + margin);
}

static void add_tic(struct buffer *script, double value, bool labelled)
{
    buffer_add_string(script, "'");
    if (labelled && value >= 1e6)
        buffer_format(script, "%.10gM", value / 1e6);
    else if (labelled && value >= 1e3)
        buffer_format(script, "%.10gk", value / 1e3);
    else if (labelled)
        buffer_format(script, "%g", value);
    buffer_format(script, "' %.10g", value);
}

void set_tics(struct buffer *script, char name, struct axis axis, int most_tics, bool labelled)
{
    double step = round_step(axis.most - axis.least, most_tics);
    double value = axis.logarithmic ? 1 : floor(axis.least / step) * step;
    double factor = most_tics < 5 && axis.most > axis.least * 1e4 ? 100 : 10;
    buffer_format(script, "set %ctics out nomirror scale 0.5 (", name);
    add_tic(script, value, labelled);
    while (value < axis.most) {
        value = axis.logarithmic ? value * factor : value + step;
        buffer_add_string(script, ", ");
        add_tic(script, value, labelled);
    }
    buffer_add_string(script, ")\n");
}
