#include "plot/axis.h"

#include <stdio.h>
#include <sys/param.h>

enum {
    WIDE_RATIO = 40, /* of the greatest value to the least */
    MOST_STEPS = 10,
    TIC_LENGTH = 4,
    TIC_DIGITS = 12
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
        *axis = (struct axis){MAX(MIN(least, most) / 3, 1), 3 * MAX(most, 4), .logarithmic = true};
    else if (scale == LOGARITHMIC_IF_WIDE && least >= 1 && most > least * WIDE_RATIO)
        axis->logarithmic = true;
    else if (scale != FROM_ZERO_IF_NEAR || least + 1 > most || least <= most / 4)
        *axis = (struct axis){.most = most < 1e-4 || (most > 0.9 && most < 1) ? 1 : most};
}

double pixel_of(const struct axis *axis, double value)
{
    value = MIN(MAX(value, axis->least), axis->most);
    double share = axis->logarithmic ? log(value / axis->least) / log(axis->most / axis->least)
                                     : (value - axis->least) / (axis->most - axis->least);
    return axis->from + share * (axis->to - axis->from);
}

/* Returns the one of 1, 2, 5, 10, 20 and so on that has this place, from 0. */
static double round_number(int place)
{
    return (double[]){1, 2, 5}[place % 3] * pow(10, floor(place / 3.0));
}

double round_step(double span, double most_steps)
{
    double unit = span > 1 ? 1 : 1e-5;
    int place = 0;
    while (round_number(place) * unit * most_steps < span * 0.999)
        place++;
    return round_number(place) * unit;
}

struct numeral numeral_of(double value, int digits)
{
    static const char *const units[] = {"", "k", "M", "G", "T", "P"};
    struct numeral numeral;
    size_t unit = 0;
    for (; value >= 999.5 && unit + 1 < COUNT_OF(units); unit++)
        value /= 1000;
    (void)snprintf(numeral.text, sizeof numeral.text, "%.*g%s", digits, value, units[unit]);
    return numeral;
}

/* Returns the point at a pixel of an axis that lies so far outside the box. */
static struct point beside(struct box box, enum direction direction, double pixel, double distance)
{
    return direction == ACROSS ? (struct point){pixel, box.bottom + distance}
                               : (struct point){box.left - distance, pixel};
}

void draw_rule(struct canvas *canvas, struct box box, enum direction direction, double pixel,
               unsigned colour)
{
    double depth = direction == ACROSS ? box.bottom - box.top : box.right - box.left;
    draw_line(canvas, (struct ink){colour, .width = 1}, beside(box, direction, pixel, 0),
              beside(box, direction, pixel, -depth));
}

/* Returns the value of a tic, counted from one at or before the start of the axis. */
static double tic_of(struct axis axis, double most_steps, int number)
{
    if (axis.logarithmic) {
        double decades = log10(axis.most / axis.least) / most_steps; /* to a step, at least */
        return round_number(number * (decades <= 1 / 3.0 ? 1 : 3 * (int)ceil(decades)));
    }
    double step = round_step(axis.most - axis.least, most_steps);
    return (floor(axis.least / step) + number) * step;
}

void draw_axis(struct canvas *canvas, struct box box, enum direction direction, struct axis axis)
{
    if (axis.is_hidden)
        return;
    bool is_across = direction == ACROSS;
    double gap = !is_across ? 26 : axis.least > 1 && !axis.logarithmic ? 110 : 64;
    double most_steps = MIN(MAX(fabs(axis.to - axis.from) / gap, 1), MOST_STEPS);
    draw_rule(canvas, box, is_across ? UP : ACROSS, is_across ? box.bottom : box.left, BLACK);
    for (int k = 0; tic_of(axis, most_steps, k) <= axis.most * (1 + 1e-14); k++) {
        double value = tic_of(axis, most_steps, k);
        double pixel = pixel_of(&axis, value);
        if (value < axis.least)
            continue;
        draw_line(canvas, (struct ink){BLACK, .width = 1}, beside(box, direction, pixel, 0),
                  beside(box, direction, pixel, TIC_LENGTH));
        if (!axis.is_bare)
            draw_label(canvas, (struct label){numeral_of(value, TIC_DIGITS).text,
                                              beside(box, direction, pixel, is_across ? 16 : 8),
                                              .anchor = is_across ? MIDDLE : END});
        if (axis.has_grid)
            draw_rule(canvas, box, direction, pixel, FAINT);
    }
}
