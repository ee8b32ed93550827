#include "plot/layout.h"

#include <math.h>
#include <sys/param.h>

enum {
    TITLE_HEIGHT = 34,
    FULL_WIDTH = 780,
    MOST_MAGNIFIED = 8,
    LOG_SCALE_RATIO = 200 /* of the greatest value to the least */
};

static void widen(struct axis *axis, double value)
{
    axis->least = MIN(axis->least, value);
    axis->most = MAX(axis->most, value);
}

static void settle_axis(struct axis *axis, bool may_be_logarithmic, bool may_start_late)
{
    axis->logarithmic =
        may_be_logarithmic && axis->least >= 1 && axis->most > axis->least * LOG_SCALE_RATIO;
    if (!axis->logarithmic &&
        !(may_start_late && axis->least < axis->most && axis->least > axis->most / 4))
        axis->least = 0;
    if (axis->most == 0)
        axis->most = 1;
}

static void fit_axes(struct layout *layout, const struct figure *figure)
{
    enum shape shape = figure->view->shape;
    layout->x = (struct axis){UINT32_MAX, 0, false};
    layout->y = layout->x;
    for (size_t k = 0; k < figure->panel_count; k++)
        for (size_t i = 0; i < figure->panels[k].points.count; i++) {
            struct point point = figure->panels[k].points.items[i];
            widen(&layout->x, point.x);
            widen(&layout->y, point.y);
            if (shape == ARRAYS)
                widen(&layout->y, point.detail);
            widen(runs_along_record(shape) ? &layout->x : &layout->y, point.end);
        }
    settle_axis(&layout->x, shape == CURVE, runs_along_record(shape));
    if (shape == ARRAYS) /* Monomers and periods differ by a factor, and labels go above them. */
        layout->y = (struct axis){MAX(MIN(layout->y.least, layout->y.most) / 3, 1),
                                  3 * MAX(layout->y.most, 4), true};
    else
        settle_axis(&layout->y, shape == CURVE || shape == CLOUD, false);
}

struct layout lay_out(const struct figure *figure)
{
    enum shape shape = figure->view->shape;
    int panels = MAX((int)figure->panel_count, 1);
    struct layout layout = {.columns = 1, .top_margin = TITLE_HEIGHT};
    fit_axes(&layout, figure);
    bool is_wide = runs_along_record(shape);
    while (layout.columns * layout.columns * (is_wide || shape == RANKS ? 4 : 1) < panels)
        layout.columns++;
    layout.rows = howmany(panels, layout.columns);
    layout.panel_width =
        shape == RANKS ? FULL_WIDTH : MAX(FULL_WIDTH / layout.columns, is_wide ? 380 : 190);
    layout.panel_height = shape == RANKS
                              ? LINE_HEIGHT * MAX((int)layout.y.most, 3)
                              : MAX(380 / layout.rows, is_wide && shape != ARRAYS ? 70 : 120);
    if (figure->series_count <= MAX_SERIES)
        layout.top_margin += LINE_HEIGHT * howmany((int)figure->series_count, KEY_COLUMNS);
    layout.width = LEFT_MARGIN + layout.columns * (layout.panel_width + GAP_ACROSS) - GAP_ACROSS +
                   RIGHT_MARGIN;
    layout.height = layout.top_margin + layout.rows * (layout.panel_height + GAP_DOWN) - GAP_DOWN +
                    BOTTOM_MARGIN;
    return layout;
}

double share_of_axis(struct axis axis, double value)
{
    return axis.logarithmic ? log(value / axis.least) / log(axis.most / axis.least)
                            : (value - axis.least) / (axis.most - axis.least);
}

struct axis y_axis_of(const struct layout *layout, const struct figure *figure,
                      const struct panel *panel)
{
    struct axis axis = layout->y;
    if (figure->view->shape == TRACKS)
        axis.most = MAX(axis.most / MOST_MAGNIFIED, 1);
    for (size_t i = 0; i < panel->points.count; i++)
        widen(&axis, panel->points.items[i].y);
    return axis;
}
