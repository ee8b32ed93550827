/* Bars along each record: a value of each window, or the share of each bin inside stretches. */
#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

#include "plot/pen.h"

enum {
    MOST_BINS = 400 /* along the longest record */
};

struct bar {
    struct span span;
    double height;
};

struct stretch {
    struct span span;
    size_t record;
};

typedef LIST(struct bar) bar_list;

static void read_window(struct figure *figure, struct table *table)
{
    struct bar bar = {read_span(figure, table, "window_start", "window_end"),
                      widen(&figure->y, number_in(table, figure->view->value_column))};
    add_item(figure, table->record.bytes, &bar);
}

static bool lists_stretches(const struct table *table)
{
    return !has_column(table, "occurrences");
}

static void read_stretch(struct figure *figure, struct table *table)
{
    struct stretch stretch = {{number_in(table, "start"), number_in(table, "end")},
                              table->record_number};
    (void)number_in(table, "length"); /* is only checked */
    figure->x.least = MIN(figure->x.least, stretch.span.start);
    figure->x.most = MAX(figure->x.most, stretch.span.end);
    add_item(figure, table->record.bytes, &stretch);
}

static int by_record_and_position(const void *left, const void *right)
{
    const struct stretch *a = left;
    const struct stretch *b = right;
    int order = COMPARE(a->record, b->record);
    return order ? order : COMPARE(a->span.start, b->span.start);
}

/* Adds a span to the bins from `first` on, which are its record's. The last ends with the span. */
static void cover_bins(bar_list *bins, size_t first, struct span span, double width)
{
    while (span.start < span.end) {
        struct bar *last = bins->count > first ? &bins->items[bins->count - 1] : NULL;
        if (!last || span.start >= last->span.start + width) {
            if (last)
                last->span.end = last->span.start + width;
            APPEND(bins, (struct bar){{floor(span.start / width) * width, span.start}, 0});
            continue;
        }
        double end = MAX(MIN(span.end, last->span.start + width), last->span.end);
        last->height += end - MAX(span.start, last->span.end);
        last->span.end = end;
        span.start = end;
    }
}

/* Turns positions into shares. What the last bin lacks of its width is like the bin before. */
static void divide_bins(bar_list *bins, size_t first, double width)
{
    for (size_t i = first; i < bins->count; i++) {
        struct bar *bin = &bins->items[i];
        if (i > first && bin[-1].span.end == bin->span.start)
            bin->height += bin[-1].height * (bin->span.start + width - bin->span.end);
        bin->height /= width;
    }
}

/* Replaces the stretches of a panel by bins, and makes the axes reach those. */
static void bin_panel(struct figure *figure, struct panel *panel, double width)
{
    const struct stretch *stretches = panel->items;
    bar_list bins = {0};
    for (size_t i = 0, first = 0; i < panel->count; i++) {
        cover_bins(&bins, first, stretches[i].span, width);
        if (i + 1 == panel->count || stretches[i + 1].record != stretches[i].record) {
            divide_bins(&bins, first, width);
            first = bins.count;
        }
    }
    if (bins.count == 0) /* no panel is empty, even if all its stretches are */
        APPEND(&bins, (struct bar){0});
    for (size_t i = 0; i < bins.count; i++) {
        widen(&figure->x, bins.items[i].span.start);
        widen(&figure->x, bins.items[i].span.end);
        widen(&figure->y, bins.items[i].height);
    }
    free(panel->items);
    *panel =
        (struct panel){panel->record, bins.items, sizeof(struct bar), bins.count, bins.capacity};
}

static void bin_stretches(struct figure *figure)
{
    double width = round_step(MAX(figure->x.most - figure->x.least, 2), MOST_BINS);
    if (width > 1)
        buffer_format(&figure->x_title, ", in bins of %.0f", width);
    sort_panels(figure, by_record_and_position);
    figure->x = EMPTY_AXIS;
    for (size_t k = 0; k < figure->panel_count; k++)
        bin_panel(figure, &figure->panels[k], width);
}

static void write_item(struct pen *pen, const struct panel *panel, size_t at)
{
    const struct bar *bar = item_at(panel, at);
    write_distinct(pen, bar->span.start, bar->height, bar->span.end, pen->figure->x);
}

#define BARS                                                                                       \
    .x_scale = FROM_ZERO_IF_NEAR, .shape = STRIP, .has_bars = true, .write_item = write_item,      \
    .pooled_style = DOTS, .style = "using 1:2:1:3:(0):2 with boxxyerror fill solid border"

const struct picture windows_picture = {
    .columns = {"window_start", "window_end"},
    .views =
        (const struct view[]){{"fraction", "position", .y_title = "coverage (fraction of window)"},
                              {"best_coverage", "position", .y_title = "coverage (positions)"},
                              {"shortest", "position", .y_title = "length of the shortest seed"},
                              {0}},
    .item_size = sizeof(struct bar),
    .read_row = read_window,
    BARS};

const struct picture shares_picture = {
    .views =
        (const struct view[]){{"length", "position", .y_title = "share inside the stretches"}, {0}},
    .accepts = lists_stretches,
    .item_size = sizeof(struct stretch),
    .read_row = read_stretch,
    .arrange = bin_stretches,
    BARS};
