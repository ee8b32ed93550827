#include "plot/points.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "console/messages.h"

enum {
    RESOLUTION = 2000, /* neighbours closer than this share of both axes are drawn once */
    DOT_PIXELS = 2
};

static void add_numbers(struct buffer *script, double x, double y, double third)
{
    buffer_format(script, "%.10g %.10g %.10g\n", x, y, third);
}

static bool are_close(struct axis axis, double a, double b)
{
    return fabs(a - b) * RESOLUTION <= (axis.logarithmic ? a : axis.most - axis.least);
}

static void write_sequence(struct buffer *script, enum shape shape, const struct layout *layout,
                           const struct panel *panel)
{
    const struct point *last = NULL;
    for (const struct point *point = panel->points.items;
         point < panel->points.items + panel->points.count; point++) {
        if (last && are_close(layout->x, last->x, point->x) &&
            are_close(layout->y, last->y, point->y) &&
            are_close(has_bars(shape) ? layout->x : layout->y, last->end, point->end))
            continue;
        add_numbers(script, point->x, point->y, point->end);
        last = point;
    }
}

static void write_arrays(struct buffer *script, const struct panel *panel)
{
    for (const struct point *point = panel->points.items;
         point < panel->points.items + panel->points.count; point++)
        buffer_format(script, "%.10g %.10g %.10g %.10g\n", point->x, point->y, point->end,
                      point->detail);
}

/* Returns the colour of a series, from 1. If there are too many series, all have the first. */
static unsigned colour_of(const struct figure *figure, size_t series)
{
    for (size_t number = 0; figure->series_count <= MAX_SERIES && number < figure->series_count;
         number++)
        if (figure->series[number].id == series)
            return (unsigned)number + 1;
    return 1;
}

/*
 * Writes at most one point for each dot of the panel and each colour, with the colour as its third
 * number.
 */
static void write_cloud(struct buffer *script, const struct figure *figure,
                        const struct layout *layout, const struct panel *panel)
{
    size_t across = (size_t)layout->panel_width / DOT_PIXELS;
    size_t down = (size_t)layout->panel_height / DOT_PIXELS;
    _Static_assert(MAX_SERIES <= CHAR_BIT, "a dot has a bit for each colour");
    uint8_t *drawn = calloc((across + 1) * (down + 1), sizeof *drawn);
    if (!drawn)
        fail_for_memory();
    for (const struct point *point = panel->points.items;
         point < panel->points.items + panel->points.count; point++) {
        uint8_t *dot =
            &drawn[(size_t)(share_of_axis(layout->x, point->x) * (double)across) * (down + 1) +
                   (size_t)(share_of_axis(layout->y, point->y) * (double)down)];
        unsigned colour = figure->view->shape == TRACKS ? colour_of(figure, point->label) : 1;
        uint8_t bit = (uint8_t)(1U << (colour - 1));
        if (!(*dot & bit))
            add_numbers(script, point->x, point->y, colour);
        *dot |= bit;
    }
    free(drawn);
}

/*
 * Writes a line for each series. It is level from a window's start to the next one's, and falls to
 * 0 where there is no row.
 */
static void write_tracks(struct buffer *script, const struct figure *figure,
                         const struct panel *panel)
{
    const struct point *end = panel->points.items + panel->points.count;
    bool is_joined = false;
    for (const struct point *point = panel->points.items; point < end; point++) {
        unsigned colour = colour_of(figure, point->label);
        bool is_last = point + 1 == end || point[1].label != point->label;
        bool joins = !is_last && point[1].x <= point->end;
        if (!is_joined)
            add_numbers(script, point->x, 0, colour);
        if (!is_joined || point->y != point[-1].y)
            add_numbers(script, point->x, point->y, colour);
        if (!joins || point->y != point[1].y)
            add_numbers(script, joins ? point[1].x : point->end, point->y, colour);
        is_joined = joins;
        if (!joins)
            add_numbers(script, point->end, 0, colour);
        if (is_last)
            buffer_add_string(script, "\n");
    }
}

void write_points(struct buffer *script, const struct figure *figure, const struct layout *layout,
                  const struct panel *panel)
{
    enum shape shape = figure->view->shape;
    if (shape == CLOUD || (shape == TRACKS && figure->pooled))
        write_cloud(script, figure, layout, panel);
    else if (shape == TRACKS)
        write_tracks(script, figure, panel);
    else if (shape == ARRAYS)
        write_arrays(script, panel);
    else
        write_sequence(script, shape, layout, panel);
}
