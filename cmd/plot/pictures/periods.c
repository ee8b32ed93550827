/* Runs or squares, in great numbers: a dot at the start and the period of each. */
#include "plot/pen.h"

struct repetition {
    double start, period;
};

static void read_row(struct figure *figure, struct table *table)
{
    struct repetition repetition = {
        read_span(figure, table, "start", "end").start,
        widen(&figure->y, number_in(table, figure->view->value_column))};
    add_item(figure, table->record.bytes, &repetition);
}

static void write_item(struct pen *pen, const struct panel *panel, size_t at)
{
    const struct repetition *repetition = item_at(panel, at);
    write_dot(pen, repetition->start, repetition->period, 1);
}

const struct picture periods_picture = {
    .views = (const struct view[]){{"period", "position", .y_title = "period"},
                                   {"half", "position", .y_title = "half of the square"},
                                   {0}},
    .item_size = sizeof(struct repetition),
    .read_row = read_row,
    .x_scale = FROM_ZERO_IF_NEAR,
    .y_scale = LOGARITHMIC_IF_WIDE,
    .shape = STRIP,
    .write_item = write_item,
    .style = "using 1:2 with points pt 7 ps 0.3",
    .pooled_style = DOTS};
