#include "plot/script.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unictype.h>
#include <unistr.h>

#include "plot/points.h"

enum {
    PIXELS_PER_INCH = 100,
    LABELLED_ARRAYS = 8,       /* the longest of a panel, as far as there is room */
    LONGEST_PER_LABELLED = 30, /* times its length; shorter ones are dots in a crowd */
    REMARK_PIXELS = 170        /* beside the longest bar of RANKS */
};

/*
 * Whether a character is part of "&#x" or "]]>", which gnuplot leaves as they are in SVG, where
 * they are markup.
 */
static bool completes_markup(const char *name, const char *at)
{
    return (at > name && strncmp(at - 1, "&#x", 3) == 0) ||
           (at > name + 1 && strncmp(at - 2, "]]>", 3) == 0);
}

/*
 * Adds a name as a quoted string. Every byte is written in octal, so none can end the string or
 * start a substitution. What could not be shown is spelled \xHH.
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
            buffer_format(&shown, "\\x%02x", *at);
            at++;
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

static void set_range(struct buffer *script, char name, struct axis axis, bool padded)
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

/*
 * Sets the tics of an axis. Inner panels are not `labelled`: they share the labels at the edge of
 * the grid.
 */
static void set_tics(struct buffer *script, char name, struct axis axis, int most_tics,
                     bool labelled)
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

static bool lengths_rise(const struct panel *panel)
{
    for (size_t i = 1; i < panel->points.count; i++)
        if (panel->points.items[i].x < panel->points.items[i - 1].x)
            return false;
    return true;
}

static const char *style_of(const struct figure *figure, const struct panel *panel)
{
    static const char *const styles[] = {
        [CURVE] = "using 1:2 with points pt 7 ps 0.4",
        [BARS] = "using 1:2:1:3:(0):2 with boxxyerror fill solid border",
        [TRACKS] = "using 1:2:3 with lines lw 1.5 lc variable",
        [CLOUD] = "using 1:2 with points pt 7 ps 0.3",
        [RANKS] = "using 1:2:(0):1:(column(2)-.4):(column(2)+.4) with boxxyerror fill solid"};
    enum shape shape = figure->view->shape;
    /* A dot keeps a short range or array in sight. The empty name is the same data again. */
    if (shape == RANGES) /* Error bars would blank out their neighbours around each dot. */
        return "using 1:2:(0):(column(3)-column(2)) with vectors nohead lw 2 lt 1, "
               "'' using 1:2 with points pt 7 ps 0.3 lt 1";
    if (shape == ARRAYS)
        return "using 1:(column(4)<column(2)?column(4):NaN):1:3:4:2 with boxxyerror fill "
               "transparent solid 0.1 noborder lt 2, "
               "'' using 1:(column(4)<column(2)?column(4):NaN):(column(3)-column(1)):(0) with "
               "vectors nohead lw 3 lt 2, "
               "'' using (column(1)/2+column(3)/2):(column(4)<column(2)?column(4):NaN) with points "
               "pt 7 ps 0.4 lt 2, "
               "'' using 1:2:(column(3)-column(1)):(0) with vectors nohead lw 6 lt 1, "
               "'' using (column(1)/2+column(3)/2):2 with points pt 7 ps 0.4 lt 1";
    if (shape == CURVE && !figure->pooled && lengths_rise(panel))
        return "using 1:2 with linespoints pt 7 ps 0.4";
    /* Rings of a size for each colour, so that series with equal values all show. */
    if (shape == TRACKS && figure->pooled)
        return "using 1:2:(0.1+0.5*column(3)):3 with points pt 6 ps variable lc variable";
    if (figure->pooled && runs_along_record(shape))
        return styles[CURVE];
    return styles[shape == SHARES ? BARS : shape];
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

/* Defines the colours, which stay apart for the colour-blind, and labels each series in its own. */
static void set_key(struct buffer *script, const struct figure *figure, const struct layout *layout)
{
    static const char *const colours[MAX_SERIES] = {"1f5f9f", "d55e00", "009e73", "cc79a7",
                                                    "56b4e9", "e69f00", "000000", "999999"};
    int column_width = (layout->width - LEFT_MARGIN) / KEY_COLUMNS;
    for (int k = 0; k < MAX_SERIES; k++) {
        buffer_format(script, "set linetype %d lc rgb '#%s'\n", k + 1, colours[k]);
        if ((size_t)k >= figure->series_count || figure->series_count > MAX_SERIES)
            continue;
        int left = LEFT_MARGIN + k % KEY_COLUMNS * column_width;
        int top = 14 + k / KEY_COLUMNS * LINE_HEIGHT;
        buffer_add_string(script, "set label ");
        add_name(script, figure->labels.bytes + figure->series[k].label,
                 column_width / PIXELS_PER_CHARACTER - 3);
        buffer_format(script, " at screen %g,%g textcolor lt %d\n", (double)left / layout->width,
                      1 - (double)top / layout->height, k + 1);
    }
}

static void set_frame(struct buffer *script, const struct figure *figure,
                      const struct layout *layout)
{
    double width = layout->width;
    double height = layout->height;
    char bins[40] = "";
    if (figure->bin > 1)
        (void)snprintf(bins, sizeof bins, ", in bins of %u", figure->bin);
    buffer_format(script,
                  "unset key\nset border 3\nset grid %ctics lt 1 lc rgb '#e0e0e0'\n"
                  "set label '%s%s' at screen 0.5,%g center\n"
                  "set label '%s' at screen %g,0.5 center rotate by 90\n"
                  "set multiplot layout %d,%d margins %g,%g,%g,%g spacing %g,%g\n",
                  figure->view->shape == RANKS ? 'x' : 'y', figure->view->x_title, bins,
                  16 / height, figure->view->y_title, 20 / width, layout->rows, layout->columns,
                  LEFT_MARGIN / width, 1 - RIGHT_MARGIN / width, BOTTOM_MARGIN / height,
                  1 - layout->top_margin / height, GAP_ACROSS / width, GAP_DOWN / height);
}

static void label_ranks(struct buffer *script, const struct figure *figure,
                        const struct layout *layout, const struct panel *panel)
{
    /* The names are to the left of the bars, and the remarks to their right. */
    size_t longest = 0;
    for (size_t i = 0; i < panel->points.count; i++)
        longest = MAX(longest, strlen(figure->labels.bytes + panel->points.items[i].label));
    int name_pixels = layout->panel_width * 2 / 5;
    if (figure->panel_count == 1) /* Several panels share the axis. */
        name_pixels = MIN(name_pixels, (int)(MIN(longest, 100) + 4) * PIXELS_PER_CHARACTER);
    double per_pixel = layout->x.most / (layout->panel_width - name_pixels - REMARK_PIXELS);
    buffer_format(script, "set border 0\nset xrange [%.10g:%.10g]\nset yrange [%g:0.4]\n",
                  -name_pixels * per_pixel, layout->x.most + REMARK_PIXELS * per_pixel,
                  layout->y.most + 0.6);
    if (ranks_records(figure->view))
        buffer_add_string(script, "unset ytics\n");
    else
        buffer_format(script, "set ytics out nomirror scale 0 1,1,%zu\n", panel->points.count);
    for (size_t i = 0; i < panel->points.count; i++) {
        const char *name = figure->labels.bytes + panel->points.items[i].label;
        buffer_add_string(script, "set label ");
        add_name(script, name, name_pixels / PIXELS_PER_CHARACTER - 4);
        buffer_format(script, " at graph 0, first %zu font 'monospace'\n", i + 1);
        buffer_format(script, "set label '%s' at %.10g, %zu offset 0.7,0\n",
                      name + strlen(name) + 1, panel->points.items[i].x, i + 1);
    }
}

/* Where a label stands, in pixels: its middle, and its width. */
struct place {
    double x, y, width;
};

static bool is_free(struct place place, const struct place *taken, size_t count)
{
    for (size_t k = 0; k < count; k++)
        if (2 * fabs(place.x - taken[k].x) < place.width + taken[k].width &&
            fabs(place.y - taken[k].y) < LINE_HEIGHT)
            return false;
    return true;
}

/* Labels the longest arrays of a panel, which come first, with their periods and monomers. */
static void label_arrays(struct buffer *script, const struct layout *layout,
                         const struct panel *panel)
{
    struct place taken[LABELLED_ARRAYS];
    size_t count = 0;
    const struct point *longest = panel->points.items;
    for (size_t i = 0; i < MIN(panel->points.count, LABELLED_ARRAYS); i++) {
        struct point array = panel->points.items[i];
        if ((array.end - array.x) * LONGEST_PER_LABELLED < longest->end - longest->x)
            break;
        char text[32];
        int size = array.detail < array.y
                       ? snprintf(text, sizeof text, "%.0f/%.0f", array.detail, array.y)
                       : snprintf(text, sizeof text, "%.0f", array.y);
        double middle = (array.x + array.end) / 2;
        struct place place = {share_of_axis(layout->x, middle) * layout->panel_width,
                              share_of_axis(layout->y, MAX(array.y, 1)) * layout->panel_height,
                              (size + 1) * PIXELS_PER_CHARACTER};
        if (!is_free(place, taken, count))
            continue;
        taken[count++] = place;
        buffer_format(script, "set label '%s' at %.10g,%.10g center offset 0,0.8 front\n", text,
                      middle, MAX(array.y, 1));
    }
}

static void plot_panel(struct buffer *script, const struct figure *figure,
                       const struct layout *layout, size_t number)
{
    const struct panel *panel = &figure->panels[number];
    size_t columns = (size_t)layout->columns;
    int pixels_per_tic = figure->view->shape == RANKS ? 190 : layout->x.least > 1 ? 100 : 70;
    buffer_add_string(script, "set title ");
    add_name(script, figure->pooled ? "all records" : panel->record,
             layout->panel_width / PIXELS_PER_CHARACTER);
    buffer_add_string(script, " noenhanced offset 0,-0.8\n");
    set_tics(script, 'x', layout->x, MAX(layout->panel_width / pixels_per_tic, 3),
             number + columns >= figure->panel_count);
    if (figure->view->shape == RANKS) {
        label_ranks(script, figure, layout, panel);
    } else {
        struct axis y = y_axis_of(layout, figure, panel);
        set_range(script, 'y', y, true);
        set_tics(script, 'y', y, MAX(layout->panel_height / 45, 4),
                 number % columns == 0 || figure->view->shape == TRACKS);
    }
    if (figure->view->shape == ARRAYS)
        label_arrays(script, layout, panel);
    buffer_format(script, "plot $panel%zu %s\nunset label\n", number, style_of(figure, panel));
}

void write_script(struct buffer *script, const struct figure *figure, enum picture_format format)
{
    struct layout layout = lay_out(figure);
    set_terminal(script, &layout, format);
    /* gnuplot 6 may replay a multiplot, so it wants the data of one in blocks. */
    for (size_t k = 0; k < figure->panel_count; k++) {
        buffer_format(script, "$panel%zu << end\n", k);
        write_points(script, figure, &layout, &figure->panels[k]);
        buffer_add_string(script, "end\n");
    }
    set_range(script, 'x', layout.x,
              !has_bars(figure->view->shape) && figure->view->shape != RANKS);
    set_key(script, figure, &layout);
    set_frame(script, figure, &layout);
    if (figure->panel_count == 0)
        buffer_add_string(script, "set title 'no rows'\nplot [] [0:1] -1\n");
    for (size_t k = 0; k < figure->panel_count; k++)
        plot_panel(script, figure, &layout, k);
    buffer_add_string(script, "unset multiplot\n");
}
