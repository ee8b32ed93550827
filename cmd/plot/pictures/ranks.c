/* A named bar for each row: factors by their coverage, or records by their fraction. */
#include <sys/param.h>

#include "console/messages.h"
#include "plot/pen.h"

enum {
    MAX_BARS = 100,
    REMARK_PIXELS = 170 /* beside the longest bar */
};

struct bar {
    double length;
    size_t name, remark; /* offsets in the figure's labels, which lie in the order of the rows */
};

struct coverages {
    double last;
    bool have_risen;
};

static void read_factor(struct figure *figure, struct table *table)
{
    struct coverages *coverages = figure->state;
    struct buffer *labels = &figure->labels;
    struct bar bar = {number_in(table, "coverage"), .name = labels->size};
    const char *factor = cell_in(table, "factor");
    double fraction;
    buffer_add(labels, factor, strcspn(factor, "\t"));
    buffer_add(labels, "", 1);
    bar.remark = labels->size;
    if (find_number(table, "fraction", &fraction))
        buffer_format(labels, "%.2f%%, ", 100 * fraction);
    buffer_format(labels, "length %.0f%c", number_in(table, "length"), '\0');
    coverages->have_risen |= figure->panel_count > 0 && bar.length > coverages->last;
    coverages->last = widen(&figure->x, bar.length);
    add_item(figure, table->record.bytes, &bar);
}

static void read_summary(struct figure *figure, struct table *table)
{
    struct buffer *labels = &figure->labels;
    struct bar bar = {widen(&figure->x, number_in(table, "fraction")), .name = labels->size};
    double start;
    double end = number_in(table, "end");
    (void)number_in(table, figure->view->value_column); /* is only checked */
    buffer_add_string(labels, table->record.bytes);
    if (find_number(table, "window_start", &start))
        buffer_format(labels, ":%.0f-%.0f", start + 1, end);
    buffer_add(labels, "", 1);
    bar.remark = labels->size;
    buffer_format(labels, "%.2f%%%c", 100 * bar.length, '\0');
    add_item(figure, "", &bar);
}

static int by_row(const void *left, const void *right)
{
    return COMPARE(((const struct bar *)left)->name, ((const struct bar *)right)->name);
}

static int longest_first(const void *left, const void *right)
{
    int order = COMPARE(((const struct bar *)right)->length, ((const struct bar *)left)->length);
    return order ? order : by_row(left, right);
}

static void keep_longest(struct figure *figure)
{
    sort_panels(figure, longest_first);
    for (size_t k = 0; k < figure->panel_count; k++) {
        if (figure->panels[k].count > MAX_BARS)
            WARN_ONCE("a panel shows only the %d rows that cover the most", MAX_BARS);
        figure->panels[k].count = MIN(figure->panels[k].count, MAX_BARS);
        widen(&figure->y, (double)figure->panels[k].count);
    }
}

/*
 * If the coverage never rises, the rows rank one collection, and only name a record that has them.
 */
static void rank_factors(struct figure *figure)
{
    const struct coverages *coverages = figure->state;
    if (!coverages->have_risen && figure->panel_count > 1)
        pool_panels(figure);
    keep_longest(figure);
}

static void list_records(struct figure *figure)
{
    keep_longest(figure);
    sort_panels(figure, by_row);
}

static void write_item(struct pen *pen, const struct panel *panel, size_t at)
{
    const struct bar *bar = item_at(panel, at);
    write_numbers(pen, bar->length, (double)at + 1, (double)at + 1);
}

/* The names are to the left of the bars, and the remarks to their right. */
static const char *draw(struct pen *pen, const struct panel *panel)
{
    const struct figure *figure = pen->figure;
    const struct bar *bars = panel->items;
    const char *labels = figure->labels.bytes;
    size_t longest = 0;
    for (size_t i = 0; i < panel->count; i++)
        longest = MAX(longest, strlen(labels + bars[i].name));
    int name_pixels = pen->width * 2 / 5;
    if (figure->panel_count == 1) /* Several panels share the axis. */
        name_pixels = MIN(name_pixels, (int)(MIN(longest, 100) + 4) * PIXELS_PER_CHARACTER);
    double per_pixel = figure->x.most / (pen->width - name_pixels - REMARK_PIXELS);
    buffer_format(pen->script, "set border 0\nset xrange [%.10g:%.10g]\nset yrange [%g:0.4]\n",
                  -name_pixels * per_pixel, figure->x.most + REMARK_PIXELS * per_pixel,
                  figure->y.most + 0.6);
    if (*figure->view->y_title)
        buffer_format(pen->script, "set ytics out nomirror scale 0 1,1,%zu\n", panel->count);
    else
        buffer_add_string(pen->script, "unset ytics\n");
    for (size_t i = 0; i < panel->count; i++) {
        buffer_add_string(pen->script, "set label ");
        add_name(pen->script, labels + bars[i].name, name_pixels / PIXELS_PER_CHARACTER - 4);
        buffer_format(pen->script, " at graph 0, first %zu font 'monospace'\n", i + 1);
        buffer_format(pen->script, "set label '%s' at %.10g, %zu offset 0.7,0\n",
                      labels + bars[i].remark, bars[i].length, i + 1);
    }
    return "using 1:2:(0):1:(column(2)-.4):(column(2)+.4) with boxxyerror fill solid";
}

#define BARS                                                                                       \
    .item_size = sizeof(struct bar), .shape = LINE_FOR_EACH_UNIT, .has_bars = true,                \
    .write_item = write_item, .draw = draw

const struct picture ranks_picture = {
    .columns = {"length"},
    .views = (const struct view[]){{"coverage", "coverage (positions)", "rank", "factor"}, {0}},
    .state_size = sizeof(struct coverages),
    .read_row = read_factor,
    .arrange = rank_factors,
    BARS};

const struct picture summary_picture = {
    .columns = {"fraction"},
    .views = (const struct view[]){{"stretches", "fraction in stretches", .y_title = ""},
                                   {"arrays", "fraction in arrays", .y_title = ""},
                                   {0}},
    .read_row = read_summary,
    .arrange = list_records,
    BARS};
