#include "plot/script.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unictype.h>
#include <unistr.h>

/* Sizes are in pixels. */
enum {
    LEFT_MARGIN = 90,
    RIGHT_MARGIN = 30,
    TOP_MARGIN = 34,
    BOTTOM_MARGIN = 60,
    GAP_ACROSS = 36,
    GAP_DOWN = 38,
    PIXELS_PER_INCH = 100,
    PIXELS_PER_CHARACTER = 9,
    LOG_SCALE_RATIO = 200, /* of the greatest value to the least */
    RESOLUTION = 2000      /* neighbours closer than this share of both axes are drawn once */
};

struct axis {
    double least, most;
    bool logarithmic;
};

struct layout {
    int columns, rows, panel_width, panel_height, width, height;
    struct axis x, y;
};

static void widen(struct axis *axis, double value)
{
    axis->least = MIN(axis->least, value);
    axis->most = MAX(axis->most, value);
}

static void fit_axes(struct layout *layout, const struct figure *figure)
{
    enum shape shape = figure->view->shape;
    layout->x = layout->y = (struct axis){UINT32_MAX, 0, false};
    for (size_t k = 0; k < figure->panel_count; k++)
        for (size_t i = 0; i < figure->panels[k].points.count; i++) {
            struct point point = figure->panels[k].points.items[i];
            widen(&layout->x, point.x);
            widen(&layout->y, point.y);
            widen(shape == BARS ? &layout->x : &layout->y, point.end);
        }
    struct axis *axes[] = {&layout->x, &layout->y};
    for (size_t i = 0; i < 2; i++) {
        axes[i]->logarithmic = shape == CURVE && axes[i]->least >= 1 &&
                               axes[i]->most > axes[i]->least * LOG_SCALE_RATIO;
        if (axes[i]->most == 0)
            axes[i]->most = 1;
    }
}

static struct layout lay_out(const struct figure *figure)
{
    int panels = MAX((int)figure->panel_count, 1);
    struct layout layout = {.columns = 1};
    /* Positions along a record want wide panels. */
    int rows_per_column = figure->view->shape == BARS ? 4 : 1;
    while (layout.columns * layout.columns * rows_per_column < panels)
        layout.columns++;
    layout.rows = howmany(panels, layout.columns);
    layout.panel_width = MAX(780 / layout.columns, figure->view->shape == BARS ? 380 : 190);
    layout.panel_height = MAX(380 / layout.rows, figure->view->shape == BARS ? 70 : 120);
    layout.width = LEFT_MARGIN + layout.columns * (layout.panel_width + GAP_ACROSS) - GAP_ACROSS +
                   RIGHT_MARGIN;
    layout.height =
        TOP_MARGIN + layout.rows * (layout.panel_height + GAP_DOWN) - GAP_DOWN + BOTTOM_MARGIN;
    fit_axes(&layout, figure);
    return layout;
}

/* gnuplot leaves "&#x" and "]]>" as they are in SVG, where they are markup. */
static bool completes_markup(const char *name, const char *at)
{
    return (at > name && strncmp(at - 1, "&#x", 3) == 0) ||
           (at > name + 1 && strncmp(at - 2, "]]>", 3) == 0);
}

/*
 * A name as a quoted string. Every byte is written in octal, so none can end the string or start a
 * substitution. What could not be shown is spelled \xHH.
 */
static void add_name(struct buffer *script, const char *name, int max_characters)
{
    struct buffer shown = {0};
    const uint8_t *at = (const uint8_t *)name;
    for (int characters = 0; *at && characters < max_characters; characters++) {
        ucs4_t character;
        int size = u8_mbtoucr(&character, at, strlen((const char *)at));
        if (size > 0 && uc_is_print(character) && !completes_markup(name, (const char *)at)) {
            buffer_add(&shown, at, (size_t)size);
            at += size;
        } else {
            buffer_format(&shown, "\\x%02x", *at++);
        }
    }
    if (*at)
        buffer_add_string(&shown, "...");
    buffer_add_string(script, "\"");
    for (size_t i = 0; i < shown.size; i++)
        buffer_format(script, "\\%03o", (unsigned char)shown.bytes[i]);
    buffer_add_string(script, "\"");
    free(shown.bytes);
}

/* The least of 1, 2, 5, 10, 20, ... times a power of ten that gives at most `most_tics`. */
static double tic_step(double span, int most_tics)
{
    double step = span > 1 ? 1 : 1e-4;
    for (unsigned k = 0; step * most_tics < span; k++)
        step *= k % 3 == 1 ? 2.5 : 2;
    return step;
}

static void set_range(struct buffer *script, char name, struct axis axis, bool padded)
{
    double margin = padded ? axis.most / 25 : 0;
    if (axis.logarithmic)
        buffer_format(script, "set logscale %c\nset %crange [%.10g:%.10g]\n", name, name,
                      axis.least / 1.3, axis.most * 1.3);
    else
        buffer_format(script, "set %crange [%.10g:%.10g]\n", name, name == 'x' ? -margin : 0,
                      axis.most + margin);
}

static void add_tic(struct buffer *script, double value, bool labelled)
{
    buffer_add_string(script, "'");
    if (labelled && value >= 1e6)
        buffer_format(script, "%gM", value / 1e6);
    else if (labelled && value >= 1e3)
        buffer_format(script, "%gk", value / 1e3);
    else if (labelled)
        buffer_format(script, "%g", value);
    buffer_format(script, "' %.10g", value);
}

/* Inner panels share their labels with those at the edge of the grid. */
static void set_tics(struct buffer *script, char name, struct axis axis, int most_tics,
                     bool labelled)
{
    double step = tic_step(axis.most, most_tics), value = axis.logarithmic ? 1 : 0;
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

static bool are_close(struct axis axis, double a, double b)
{
    return (MAX(a, b) - MIN(a, b)) * RESOLUTION <= (axis.logarithmic ? a : axis.most);
}

static bool lengths_rise(const struct panel *panel)
{
    for (size_t i = 1; i < panel->points.count; i++)
        if (panel->points.items[i].x < panel->points.items[i - 1].x)
            return false;
    return true;
}

static void plot_panel(struct buffer *script, const struct figure *figure,
                       const struct layout *layout, const struct panel *panel)
{
    static const char *const styles[] = {
        [CURVE] = "using 1:2 with points pt 7 ps 0.4",
        [BARS] = "using 1:2:1:3:(0):2 with boxxyerror fill solid border",
        [RANGES] = "using 1:2:2:3 with yerrorbars pt 7 ps 0.3 lw 2"};
    enum shape shape = figure->view->shape;
    const char *style = figure->pooled && shape == BARS ? styles[CURVE] : styles[shape];
    if (shape == CURVE && !figure->pooled && lengths_rise(panel))
        style = "using 1:2 with linespoints pt 7 ps 0.4";
    buffer_format(script, "plot '-' %s\n", style);

    const struct point *last = NULL;
    for (const struct point *point = panel->points.items;
         point < panel->points.items + panel->points.count; point++) {
        if (last && are_close(layout->x, last->x, point->x) &&
            are_close(layout->y, last->y, point->y) &&
            are_close(shape == BARS ? layout->x : layout->y, last->end, point->end))
            continue;
        buffer_format(script, "%.10g %.10g %.10g\n", point->x, point->y, point->end);
        last = point;
    }
    buffer_add_string(script, "e\n");
}

static void set_terminal(struct buffer *script, const struct layout *layout,
                         enum picture_format format)
{
    static const char *const terminals[] = {[SVG] = "svg", [PNG] = "pngcairo", [PDF] = "pdfcairo"};
    double unit = format == PDF ? PIXELS_PER_INCH : 1;
    buffer_format(script,
                  "set encoding utf8\n"
                  "set terminal %s size %g,%g noenhanced font 'sans-serif,%d' background 'white'\n",
                  terminals[format], layout->width / unit, layout->height / unit,
                  format == SVG ? 13 : 11);
}

static void set_frame(struct buffer *script, const struct figure *figure,
                      const struct layout *layout)
{
    double width = layout->width, height = layout->height;
    buffer_format(script,
                  "set linetype 1 lc rgb '#1f5f9f'\nset pointintervalbox 0\n"
                  "unset key\nset border 3\nset grid ytics lt 1 lc rgb '#e0e0e0'\n"
                  "set label 1 '%s' at screen 0.5,%g center\n"
                  "set label 2 '%s' at screen %g,0.5 center rotate by 90\n"
                  "set multiplot layout %d,%d margins %g,%g,%g,%g spacing %g,%g\n",
                  figure->view->x_title, 16 / height, figure->view->y_title, 20 / width,
                  layout->rows, layout->columns, LEFT_MARGIN / width, 1 - RIGHT_MARGIN / width,
                  BOTTOM_MARGIN / height, 1 - TOP_MARGIN / height, GAP_ACROSS / width,
                  GAP_DOWN / height);
}

void write_script(struct buffer *script, const struct figure *figure, enum picture_format format)
{
    struct layout layout = lay_out(figure);
    int x_tics = MAX(layout.panel_width / 70, 3), y_tics = MAX(layout.panel_height / 45, 4);
    set_terminal(script, &layout, format);
    set_range(script, 'x', layout.x, figure->view->shape != BARS);
    set_range(script, 'y', layout.y, true);
    set_frame(script, figure, &layout);
    if (figure->panel_count == 0)
        buffer_add_string(script, "set title 'no rows'\nplot -1\n");

    size_t columns = (size_t)layout.columns;
    for (size_t k = 0; k < figure->panel_count; k++) {
        buffer_add_string(script, "set title ");
        add_name(script, figure->pooled ? "all records" : figure->panels[k].record,
                 layout.panel_width / PIXELS_PER_CHARACTER);
        buffer_add_string(script, " noenhanced offset 0,-0.8\n");
        set_tics(script, 'x', layout.x, x_tics, k + columns >= figure->panel_count);
        set_tics(script, 'y', layout.y, y_tics, k % columns == 0);
        plot_panel(script, figure, &layout, &figure->panels[k]);
        buffer_add_string(script, "unset label\n");
    }
    buffer_add_string(script, "unset multiplot\n");
}
