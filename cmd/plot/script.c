#include "plot/script.h"

#include <stdlib.h>
#include <sys/param.h>

#include "plot/pen.h"

enum {
    LEFT_MARGIN = 90,
    RIGHT_MARGIN = 30,
    BOTTOM_MARGIN = 60,
    TITLE_HEIGHT = 34,
    GAP_ACROSS = 50,
    GAP_DOWN = 38,
    FULL_WIDTH = 780,
    FULL_HEIGHT = 380,
    KEY_COLUMNS = 4,
    PIXELS_PER_INCH = 100
};

/* The grid of panels, in pixels. */
struct page {
    int columns, rows, panel_width, panel_height, key_size, top_margin, width, height;
};

static struct page lay_out(const struct figure *figure)
{
    static const struct {
        int rows_per_column, least_width, least_height;
    } shapes[] = {[SQUARE] = {1, 190, 120},
                  [STRIP] = {4, 380, 70},
                  [TALL_STRIP] = {4, 380, 120},
                  [LINE_FOR_EACH_UNIT] = {4, FULL_WIDTH, 3 * LINE_HEIGHT}};
    enum panel_shape shape = figure->picture->shape;
    int panels = MAX((int)figure->panel_count, 1);
    struct page page = {.columns = 1};
    while (page.columns * page.columns * shapes[shape].rows_per_column < panels)
        page.columns++;
    page.rows = howmany(panels, page.columns);
    int height =
        shape == LINE_FOR_EACH_UNIT ? LINE_HEIGHT * (int)figure->y.most : FULL_HEIGHT / page.rows;
    page.panel_height = MAX(height, shapes[shape].least_height);
    page.panel_width = MAX(FULL_WIDTH / page.columns, shapes[shape].least_width);
    page.key_size = figure->series_count <= MAX_SERIES ? (int)figure->series_count : 0;
    page.top_margin = TITLE_HEIGHT + LINE_HEIGHT * howmany(page.key_size, KEY_COLUMNS);
    page.width =
        LEFT_MARGIN + page.columns * (page.panel_width + GAP_ACROSS) - GAP_ACROSS + RIGHT_MARGIN;
    page.height =
        page.top_margin + page.rows * (page.panel_height + GAP_DOWN) - GAP_DOWN + BOTTOM_MARGIN;
    return page;
}

static void set_terminal(struct buffer *script, const struct page *page, enum picture_format format)
{
    static const char *const terminals[] = {[SVG] = "svg", [PNG] = "pngcairo", [PDF] = "pdfcairo"};
    double unit = format == PDF ? PIXELS_PER_INCH : 1;
    buffer_format(script,
                  "set encoding utf8\n"
                  "set terminal %s size %g,%g noenhanced font 'sans-serif,%d' background 'white'\n",
                  terminals[format], page->width / unit, page->height / unit,
                  format == SVG ? 13 : 11);
}

/* Defines the colours, which stay apart for the colour-blind, and labels each series in its own. */
static void set_key(struct buffer *script, const struct figure *figure, const struct page *page)
{
    static const char *const colours[MAX_SERIES] = {"1f5f9f", "d55e00", "009e73", "cc79a7",
                                                    "56b4e9", "e69f00", "000000", "999999"};
    int column_width = (page->width - LEFT_MARGIN) / KEY_COLUMNS;
    for (int k = 0; k < MAX_SERIES; k++) {
        buffer_format(script, "set linetype %d lc rgb '#%s'\n", k + 1, colours[k]);
        if (k >= page->key_size)
            continue;
        int left = LEFT_MARGIN + k % KEY_COLUMNS * column_width;
        int top = 14 + k / KEY_COLUMNS * LINE_HEIGHT;
        buffer_add_string(script, "set label ");
        add_name(script, figure->labels.bytes + figure->series[k].label,
                 column_width / PIXELS_PER_CHARACTER - 3);
        buffer_format(script, " at screen %g,%g textcolor lt %d\n", (double)left / page->width,
                      1 - (double)top / page->height, k + 1);
    }
}

static void set_frame(struct buffer *script, struct figure *figure, const struct page *page)
{
    double width = page->width;
    double height = page->height;
    buffer_format(script,
                  "unset key\nset border 3\nset grid %ctics lt 1 lc rgb '#e0e0e0'\n"
                  "set label '%s' at screen 0.5,%g center\n"
                  "set label '%s' at screen %g,0.5 center rotate by 90\n"
                  "set multiplot layout %d,%d margins %g,%g,%g,%g spacing %g,%g\n",
                  figure->picture->shape == LINE_FOR_EACH_UNIT ? 'x' : 'y',
                  buffer_string(&figure->x_title), 16 / height, figure->view->y_title, 20 / width,
                  page->rows, page->columns, LEFT_MARGIN / width, 1 - RIGHT_MARGIN / width,
                  BOTTOM_MARGIN / height, 1 - page->top_margin / height, GAP_ACROSS / width,
                  GAP_DOWN / height);
}

/* Inner panels share the labels of the tics at the edge of the grid. */
static void plot_panel(struct pen pen, size_t number, size_t columns)
{
    const struct figure *figure = pen.figure;
    const struct panel *panel = &figure->panels[number];
    const struct picture *picture = figure->picture;
    int pixels_per_tic = picture->shape == LINE_FOR_EACH_UNIT ? 190
                         : figure->x.least > 1                ? 100
                                                              : 70;
    buffer_add_string(pen.script, "set title ");
    add_name(pen.script, figure->pooled ? "all records" : panel->record,
             pen.width / PIXELS_PER_CHARACTER);
    buffer_add_string(pen.script, " noenhanced offset 0,-0.8\n");
    set_tics(pen.script, 'x', figure->x, MAX(pen.width / pixels_per_tic, 3),
             number + columns >= figure->panel_count);
    pen.is_leftmost = number % columns == 0;
    const char *style =
        figure->pooled && picture->pooled_style ? picture->pooled_style : picture->style;
    if (picture->draw)
        style = picture->draw(&pen, panel);
    else
        set_y_axis(&pen, figure->y, pen.is_leftmost);
    buffer_format(pen.script, "plot $panel%zu %s\nunset label\n", number, style);
}

void write_script(struct buffer *script, struct figure *figure, enum picture_format format)
{
    const struct picture *picture = figure->picture;
    if (picture->arrange)
        picture->arrange(figure);
    settle_axis(&figure->x, picture->x_scale);
    settle_axis(&figure->y, picture->y_scale);
    struct page page = lay_out(figure);
    const struct pen new_pen = {script, figure, page.panel_width, .height = page.panel_height};
    set_terminal(script, &page, format);
    /* gnuplot 6 may replay a multiplot, so it wants the data of one in blocks. */
    for (size_t k = 0; k < figure->panel_count; k++) {
        struct pen pen = new_pen;
        buffer_format(script, "$panel%zu << end\n", k);
        for (size_t at = 0; at < figure->panels[k].count; at++)
            picture->write_item(&pen, &figure->panels[k], at);
        buffer_add_string(script, "end\n");
        free(pen.dots);
    }
    set_range(script, 'x', figure->x, !picture->has_bars);
    set_key(script, figure, &page);
    set_frame(script, figure, &page);
    if (figure->panel_count == 0)
        buffer_add_string(script, "set title 'no rows'\nplot [] [0:1] -1\n");
    for (size_t k = 0; k < figure->panel_count; k++)
        plot_panel(new_pen, k, (size_t)page.columns);
    buffer_add_string(script, "unset multiplot\n");
}
