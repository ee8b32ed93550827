/* Counts in the windows of each record, as a line for each pattern and strand. */
#include <stdlib.h>
#include <sys/param.h>

#include "plot/pen.h"

enum {
    MOST_MAGNIFIED = 8
};

struct count {
    struct span window;
    double value;
    size_t series;
};

static void read_row(struct figure *figure, struct table *table)
{
    bool has_strand = has_column(table, "strand");
    bool is_reverse = has_strand && *cell_in(table, "strand") == '-';
    struct count count = {read_span(figure, table, "window_start", "window_end"),
                          widen(&figure->y, number_in(table, figure->view->value_column)),
                          2 * strtoul(cell_in(table, "query"), NULL, 10) + (is_reverse ? 1 : 0)};
    const char *strand = is_reverse ? " (-)" : " (+)";
    add_series(figure, count.series, cell_in(table, figure->view->label_column),
               has_strand ? strand : "");
    add_item(figure, table->record.bytes, &count);
}

static int by_series_and_position(const void *left, const void *right)
{
    const struct count *a = left;
    const struct count *b = right;
    int order = COMPARE(a->series, b->series);
    return order ? order : COMPARE(a->window.start, b->window.start);
}

static void arrange(struct figure *figure)
{
    sort_panels(figure, by_series_and_position);
}

/* Whether a line goes on from one count to the next without a gap. */
static bool joins(const struct count *count, const struct count *next)
{
    return next->series == count->series && next->window.start <= count->window.end;
}

/* A line is level from a window's start to the next one's, and falls to 0 where there is no row. */
static void write_item(struct pen *pen, const struct panel *panel, size_t at)
{
    const struct count *count = item_at(panel, at);
    unsigned colour = colour_of(pen->figure, count->series);
    if (pen->figure->pooled) {
        write_dot(pen, count->window.start, count->value, colour);
        return;
    }
    const struct count *next = count + 1;
    bool is_last = at + 1 == panel->count || next->series != count->series;
    bool is_joined = at > 0 && joins(count - 1, count);
    bool goes_on = !is_last && joins(count, next);
    if (!is_joined)
        write_numbers(pen, count->window.start, 0, colour);
    if (!is_joined || count->value != count[-1].value)
        write_numbers(pen, count->window.start, count->value, colour);
    if (!goes_on || count->value != next->value)
        write_numbers(pen, goes_on ? next->window.start : count->window.end, count->value, colour);
    if (!goes_on)
        write_numbers(pen, count->window.end, 0, colour);
    if (is_last)
        buffer_add_string(pen->script, "\n");
}

/*
 * Each panel has a scale of its own, so that one high peak does not flatten those of other records.
 * Pooled counts are rings of a size for each colour, so that series with equal values all show.
 */
static const char *draw(struct pen *pen, const struct panel *panel)
{
    struct axis y = {.most = MAX(pen->figure->y.most / MOST_MAGNIFIED, 1)};
    const struct count *counts = panel->items;
    for (size_t i = 0; i < panel->count; i++)
        widen(&y, counts[i].value);
    set_y_axis(pen, y, true);
    return pen->figure->pooled
               ? "using 1:2:(0.1+0.5*column(3)):3 with points pt 6 ps variable lc variable"
               : "using 1:2:3 with lines lw 1.5 lc variable";
}

const struct picture tracks_picture = {
    .columns = {"window_start", "window_end"},
    .views = (const struct view[]){{"occurrences", "position", "occurrences in window", "name"},
                                   {"occurrences", "position", "occurrences in window", "pattern"},
                                   {"pairs", "position", "pairs in window", "pattern"},
                                   {0}},
    .item_size = sizeof(struct count),
    .read_row = read_row,
    .arrange = arrange,
    .x_scale = FROM_ZERO_IF_NEAR,
    .shape = STRIP,
    .write_item = write_item,
    .draw = draw};
