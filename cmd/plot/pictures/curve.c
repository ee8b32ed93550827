/* Coverage against the length of the factor. */
#include "console/messages.h"
#include "plot/pen.h"

struct factor {
    double length, coverage;
};

static void read_row(struct figure *figure, struct table *table)
{
    struct factor factor = {widen(&figure->x, number_in(table, "length")),
                            widen(&figure->y, number_in(table, "coverage"))};
    add_item(figure, table->record.bytes, &factor);
}

/* Warns of a first panel whose coverage falls and whose lengths do not rise, as with --top. */
static void warn_of_ranks(struct figure *figure)
{
    const struct factor *factors = figure->panels[0].items;
    size_t count = figure->panels[0].count;
    bool lengths_rise = true;
    for (size_t i = 1; i < count; i++) {
        if (factors[i].coverage > factors[i - 1].coverage)
            return;
        lengths_rise &= factors[i].length > factors[i - 1].length;
    }
    if (!lengths_rise && factors[count - 1].coverage < factors[0].coverage)
        WARN_ONCE("these rows look like those of --top; --ranks draws a bar for each");
}

static void write_item(struct pen *pen, const struct panel *panel, size_t at)
{
    const struct factor *factor = item_at(panel, at);
    write_distinct(pen, factor->length, factor->coverage, factor->coverage, pen->figure->y);
}

static const char *draw(struct pen *pen, const struct panel *panel)
{
    const struct factor *factors = panel->items;
    bool is_line = !pen->figure->pooled;
    for (size_t i = 1; i < panel->count; i++)
        is_line &= factors[i].length >= factors[i - 1].length;
    set_y_axis(pen, pen->figure->y, pen->is_leftmost);
    return is_line ? "using 1:2 with linespoints pt 7 ps 0.4" : DOTS;
}

const struct picture curve_picture = {
    .columns = {"length"},
    .views = (const struct view[]){{"coverage", "factor length", .y_title = "coverage (positions)"},
                                   {0}},
    .item_size = sizeof(struct factor),
    .read_row = read_row,
    .arrange = warn_of_ranks,
    .x_scale = LOGARITHMIC_IF_WIDE,
    .y_scale = LOGARITHMIC_IF_WIDE,
    .write_item = write_item,
    .draw = draw};
