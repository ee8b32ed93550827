/* Tandem arrays along each record, each at the height of its period and again at its monomer's. */
#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

#include "plot/pen.h"

enum {
    LABELLED_ARRAYS = 8,      /* the longest of a panel, as far as there is room */
    LONGEST_PER_LABELLED = 30 /* times its length; shorter ones are dots in a crowd */
};

struct array {
    struct span span;
    double period, monomer;
};

static void read_row(struct figure *figure, struct table *table)
{
    struct array array = {read_span(figure, table, "start", "end"),
                          widen(&figure->y, number_in(table, "period")),
                          widen(&figure->y, number_in(table, "monomer"))};
    add_item(figure, table->record.bytes, &array);
}

static double length_of(const struct array *array)
{
    return array->span.end - array->span.start;
}

static int longest_first(const void *left, const void *right)
{
    const struct array *a = left;
    const struct array *b = right;
    int order = COMPARE(length_of(b), length_of(a));
    return order ? order : COMPARE(a->span.start, b->span.start);
}

static void arrange(struct figure *figure)
{
    add_series(figure, 0, "period", "");
    add_series(figure, 1, "monomer", "");
    sort_panels(figure, longest_first);
}

static void write_item(struct pen *pen, const struct panel *panel, size_t at)
{
    const struct array *array = item_at(panel, at);
    buffer_format(pen->script, "%.10g %.10g %.10g %.10g\n", array->span.start, array->period,
                  array->span.end, array->monomer);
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

/* Labels the longest arrays of a panel, which come first, with their monomers and periods. */
static void label_arrays(struct pen *pen, const struct array *arrays, size_t count)
{
    struct place taken[LABELLED_ARRAYS];
    size_t taken_count = 0;
    struct buffer text = {0};
    for (const struct array *array = arrays;
         array < arrays + MIN(count, LABELLED_ARRAYS) &&
         length_of(array) * LONGEST_PER_LABELLED >= length_of(arrays);
         array++) {
        text.size = 0;
        if (array->monomer < array->period)
            buffer_format(&text, "%.0f/", array->monomer);
        buffer_format(&text, "%.0f", array->period);
        double x = (array->span.start + array->span.end) / 2;
        double y = MAX(array->period, 1);
        struct place place = {share_of_axis(pen->figure->x, x) * pen->width,
                              share_of_axis(pen->figure->y, y) * pen->height,
                              (double)(text.size + 1) * PIXELS_PER_CHARACTER};
        if (!is_free(place, taken, taken_count))
            continue;
        assert(taken_count < LABELLED_ARRAYS);
        taken[taken_count++] = place;
        buffer_format(pen->script, "set label '%s' at %.10g,%.10g center offset 0,0.8 front\n",
                      buffer_string(&text), x, y);
    }
    free(text.bytes);
}

#define MONOMER "(column(4)<column(2)?column(4):NaN)"
#define MIDDLE "(column(1)/2+column(3)/2)"

/* A dot keeps a short array in sight. The empty name is the same data again. */
static const char *draw(struct pen *pen, const struct panel *panel)
{
    struct axis y = pen->figure->y;
    const struct array *arrays = panel->items;
    for (size_t i = 0; i < panel->count; i++)
        widen(&y, arrays[i].period);
    set_y_axis(pen, y, pen->is_leftmost);
    label_arrays(pen, arrays, panel->count);
    return "using 1:" MONOMER ":1:3:4:2 with boxxyerror fill transparent solid 0.1 noborder lt 2, "
           "'' using 1:" MONOMER ":(column(3)-column(1)):(0) with vectors nohead lw 3 lt 2, "
           "'' using " MIDDLE ":" MONOMER " with points pt 7 ps 0.4 lt 2, "
           "'' using 1:2:(column(3)-column(1)):(0) with vectors nohead lw 6 lt 1, "
           "'' using " MIDDLE ":2 with points pt 7 ps 0.4 lt 1";
}

const struct picture arrays_picture = {
    .columns = {"monomer"},
    .views = (const struct view[]){{"period", "position", .y_title = "period"}, {0}},
    .item_size = sizeof(struct array),
    .read_row = read_row,
    .arrange = arrange,
    .x_scale = FROM_ZERO_IF_NEAR,
    .y_scale = LOGARITHMIC,
    .shape = TALL_STRIP,
    .write_item = write_item,
    .draw = draw};
