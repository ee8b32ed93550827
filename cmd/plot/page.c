#include "plot/page.h"

#include <stdlib.h>
#include <sys/param.h>

#include "buffers/escape.h"
#include "console/messages.h"

enum {
    LEFT_MARGIN = 90,
    RIGHT_MARGIN = 30,
    BOTTOM_MARGIN = 60,
    TITLE_HEIGHT = 34,
    GAP_ACROSS = 56,
    GAP_DOWN = 38,
    FULL_WIDTH = 780,
    PADDING = 8, /* keeps dots off the edges of a panel */
    KEY_MARK_WIDTH = 12,
    KEY_GAP = 22,
    WIDEST_KEY_LABEL = 340
};

/* The panels share the full size, but the page grows rather than give one less than the least. */
static const struct shape {
    int rows_per_column, least_width, least_height, full_height, line_height;
} shapes[] = {[SQUARE] = {1, 190, 120, .full_height = 380},
              [LARGE_SQUARE] = {1, 420, 420, .full_height = FULL_WIDTH},
              [STRIP] = {4, 380, 70, .full_height = 380},
              [TALL_STRIP] = {4, 380, 120, .full_height = 380},
              [LINE_FOR_EACH_UNIT] = {4, 640, 30, .line_height = LINE_HEIGHT},
              [BAND_FOR_EACH_UNIT] = {4, 500, 80, .line_height = 36}};

struct page {
    struct figure *figure;
    const char *title;
    int columns, rows;
    double key_width;  /* of each entry */
    struct point size; /* in the pixels of the picture */
    double zoom;
};

static size_t key_columns(const struct page *page, double width)
{
    return (size_t)MAX((width - LEFT_MARGIN) / page->key_width, 1);
}

static double top_margin(const struct page *page, double width)
{
    size_t key_rows = howmany(page->figure->key.count, key_columns(page, width));
    return (page->title ? 2 : 1) * TITLE_HEIGHT + (double)key_rows * LINE_HEIGHT;
}

/* Returns the size of the page whose panels together have this size. */
static struct point size_around(const struct page *page, double width, double height)
{
    width += LEFT_MARGIN + (page->columns - 1) * GAP_ACROSS + RIGHT_MARGIN;
    height += top_margin(page, width) + (page->rows - 1) * GAP_DOWN + BOTTOM_MARGIN;
    return (struct point){width, height};
}

/*
 * A size below the least shrinks the whole page, so that all still fits. Above the usual size,
 * the letters and the room for detail grow alike.
 */
static struct page lay_out(struct figure *figure, const struct page_options *options)
{
    const struct shape *shape = &shapes[figure->picture->shape];
    int panels = MAX((int)figure->panel_count, 1);
    struct page page = {figure, options->title, .columns = 1, .key_width = 1};
    while (page.columns * page.columns * shape->rows_per_column < panels)
        page.columns++;
    page.rows = howmany(panels, page.columns);
    for (size_t k = 0; k < figure->key.count; k++) {
        double width = width_of(figure->labels.bytes + figure->key.items[k].label, false);
        page.key_width =
            MAX(page.key_width, KEY_MARK_WIDTH + MIN(width, WIDEST_KEY_LABEL) + KEY_GAP);
    }
    double width = page.columns * shape->least_width;
    double height = page.rows * MAX(shape->least_height, shape->line_height * figure->y.most + 8);
    struct point least = size_around(&page, width, height);
    struct point usual =
        size_around(&page, MAX(width, FULL_WIDTH), MAX(height, shape->full_height));
    page.size = options->width ? (struct point){options->width, options->height} : usual;
    double of_least = MIN(page.size.x / least.x, page.size.y / least.y);
    double of_usual = MIN(page.size.x / usual.x, page.size.y / usual.y);
    page.zoom = of_usual >= 1 ? sqrt(of_usual) : MAX(of_usual, MIN(of_least, 1));
    if (page.zoom < 0.5)
        warn("the labels are too small to read at this --size; they want %.0fx%.0f", least.x,
             least.y);
    return page;
}

static void draw_key(struct canvas *canvas, const struct page *page)
{
    const struct figure *figure = page->figure;
    size_t columns = key_columns(page, canvas->width);
    for (size_t k = 0; k < figure->key.count; k++) {
        const struct key_entry *entry = &figure->key.items[k];
        size_t row = k / columns;
        struct point at = {LEFT_MARGIN + (double)(k % columns) * page->key_width,
                           (page->title ? TITLE_HEIGHT : 0) + (double)(row + 1) * LINE_HEIGHT - 2};
        draw_line(canvas, entry->ink, at, at);
        at.x += KEY_MARK_WIDTH;
        draw_label(canvas, (struct label){figure->labels.bytes + entry->label, at,
                                          .room = WIDEST_KEY_LABEL});
    }
}

static void draw_titles(struct canvas *canvas, const struct page *page, struct box grid)
{
    struct figure *figure = page->figure;
    struct point middle = {(grid.left + grid.right) / 2, (grid.top + grid.bottom) / 2};
    struct buffer cell = {0};
    if (page->title)
        add_escaped(&cell, page->title, strlen(page->title), 0);
    draw_label(canvas, (struct label){buffer_string(&cell),
                                      {canvas->width / 2, LINE_HEIGHT},
                                      MIDDLE,
                                      canvas->width - LINE_HEIGHT,
                                      .is_heading = true});
    free(cell.bytes);
    draw_label(canvas, (struct label){buffer_string(&figure->x_title),
                                      {middle.x, canvas->height - 16},
                                      .anchor = MIDDLE});
    draw_label(canvas,
               (struct label){
                   buffer_string(&figure->y_title), {16, middle.y}, MIDDLE, .reads_upwards = true});
    if (figure->panel_count == 0)
        draw_label(canvas, (struct label){"no rows", middle, .anchor = MIDDLE});
}

static void draw_panel(struct canvas *canvas, const struct page *page, struct box grid, int number)
{
    const struct figure *figure = page->figure;
    const struct panel *panel = &figure->panels[number];
    int column = number % page->columns;
    int row = number / page->columns;
    double width = (grid.right - grid.left + GAP_ACROSS) / page->columns - GAP_ACROSS;
    double height = (grid.bottom - grid.top + GAP_DOWN) / page->rows - GAP_DOWN;
    double left = grid.left + column * (width + GAP_ACROSS);
    double top = grid.top + row * (height + GAP_DOWN);
    double padding = figure->picture->has_bars ? 0 : PADDING;
    struct pen pen = {
        canvas, figure, {left, top, left + width, top + height}, figure->x, figure->y};
    pen.x.from = left + padding;
    pen.x.to = left + width - padding;
    pen.x.is_bare = number + page->columns < (int)figure->panel_count;
    pen.y.from = top + height - PADDING / 2.0;
    pen.y.to = top + PADDING / 2.0;
    pen.y.is_bare = column > 0;
    pen.y.has_grid = true;
    canvas->closed_layers = canvas->layers.count;
    draw_label(canvas, (struct label){figure->pooled ? "all records" : panel->record,
                                      {left + width / 2, top - 11},
                                      MIDDLE,
                                      .room = width});
    figure->picture->draw(&pen, panel->marks.items, panel->marks.count);
    draw_axis(canvas, pen.box, ACROSS, pen.x);
    draw_axis(canvas, pen.box, UP, pen.y);
}

void write_script(struct buffer *script, struct figure *figure, const struct page_options *options)
{
    const struct picture *picture = figure->picture;
    if (picture->arrange && figure->panel_count > 0)
        picture->arrange(figure);
    settle_axis(&figure->x, picture->x_scale);
    settle_axis(&figure->y, picture->y_scale);
    struct page page = lay_out(figure, options);
    struct canvas canvas = open_canvas(script, options->format, page.size, page.zoom);
    struct box grid = {LEFT_MARGIN, top_margin(&page, canvas.width), canvas.width - RIGHT_MARGIN,
                       canvas.height - BOTTOM_MARGIN};
    draw_key(&canvas, &page);
    draw_titles(&canvas, &page, grid);
    for (int k = 0; k < (int)figure->panel_count; k++)
        draw_panel(&canvas, &page, grid, k);
    close_canvas(&canvas);
}
