/* Packages of seeds: the range of their lengths against their start. */
#include "plot/pen.h"

struct package {
    double start, shortest, longest;
};

static void read_row(struct figure *figure, struct table *table)
{
    struct package package = {widen(&figure->x, number_in(table, "start")),
                              widen(&figure->y, number_in(table, "min_length")),
                              widen(&figure->y, number_in(table, "max_length"))};
    add_item(figure, table->record.bytes, &package);
}

static void write_item(struct pen *pen, const struct panel *panel, size_t at)
{
    const struct package *package = item_at(panel, at);
    write_distinct(pen, package->start, package->shortest, package->longest, pen->figure->y);
}

const struct picture packages_picture = {
    .columns = {"max_length"},
    .views = (const struct view[]){{"min_length", "start", .y_title = "lengths of seeds"}, {0}},
    .item_size = sizeof(struct package),
    .read_row = read_row,
    .write_item = write_item,
    /* A dot keeps a short range in sight. Error bars would blank out their neighbours around it. */
    .style = "using 1:2:(0):(column(3)-column(2)) with vectors nohead lw 2 lt 1, "
             "'' using 1:2 with points pt 7 ps 0.3 lt 1"};
