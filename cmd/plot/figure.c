#include "plot/figure.h"

#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

#include "console/messages.h"

static void pool_panels(struct figure *figure)
{
    for (; figure->panel_count > 1; figure->panel_count--) {
        struct panel *last = &figure->panels[figure->panel_count - 1];
        for (size_t i = 0; i < last->points.count; i++)
            APPEND(&figure->panels[0].points, last->points.items[i]);
        free(last->points.items);
        free(last->record);
    }
    figure->pooled = true;
}

static struct panel *panel_of(struct figure *figure, const char *record, size_t size)
{
    if (figure->pooled)
        return &figure->panels[0];
    for (size_t i = figure->panel_count; i-- > 0;)
        if (strncmp(figure->panels[i].record, record, size) == 0 && !figure->panels[i].record[size])
            return &figure->panels[i];
    if (figure->panel_count == MAX_PANELS) {
        pool_panels(figure);
        return &figure->panels[0];
    }
    figure->panels[figure->panel_count] = (struct panel){.record = copy_string(record, size)};
    return &figure->panels[figure->panel_count++];
}

const struct panel *add_point(struct figure *figure, const char *record, size_t size,
                              struct point point)
{
    figure->x_has_risen |= figure->panel_count > 0 && point.x > figure->last_x;
    figure->last_x = point.x;
    struct panel *panel = panel_of(figure, record, size);
    APPEND(&panel->points, point);
    return panel;
}

static int by_series_and_position(const void *left, const void *right)
{
    const struct point *a = left;
    const struct point *b = right;
    int order = COMPARE(a->label, b->label);
    return order ? order : COMPARE(a->x, b->x);
}

/*
 * Orders bars by falling length. Equal ones keep the order of their rows, in which the labels lie.
 */
static int longest_first(const void *left, const void *right)
{
    const struct point *a = left;
    const struct point *b = right;
    int order = COMPARE(b->x, a->x);
    return order ? order : COMPARE(a->label, b->label);
}

/*
 * Whether the panels are the rows of one collection, each of which names the record that first
 * holds it. Their coverage then never rises.
 */
static bool is_one_ranking(const struct figure *figure)
{
    return figure->view->shape == RANKS && !figure->x_has_risen && figure->panel_count > 1;
}

static int widest_first(const void *left, const void *right)
{
    const struct point *a = left;
    const struct point *b = right;
    int order = COMPARE(b->end - b->x, a->end - a->x);
    return order ? order : COMPARE(a->x, b->x);
}

static void sort_points(struct panel *panel, int (*compare)(const void *, const void *))
{
    qsort(panel->points.items, panel->points.count, sizeof(struct point), compare);
}

/* Gives the bars their ranks: factors by their coverage, and records as they came. */
static void rank_points(const struct figure *figure, struct panel *panel)
{
    sort_points(panel, longest_first);
    if (panel->points.count > MAX_RANKS) {
        WARN_ONCE("a panel shows only the %d rows that cover the most", MAX_RANKS);
        panel->points.count = MAX_RANKS;
    }
    if (ranks_records(figure->view))
        sort_points(panel, by_series_and_position);
    for (size_t i = 0; i < panel->points.count; i++) {
        panel->points.items[i].y = (double)i + 1;
        panel->points.items[i].end = (double)i + 1;
    }
}

double round_step(double span, int most_steps)
{
    double step = span > 1 ? 1 : 1e-4;
    for (unsigned k = 0; step * most_steps < span; k++)
        step *= k % 3 == 1 ? 2.5 : 2;
    return step;
}

static uint32_t width_of_bins(const struct figure *figure)
{
    double least = UINT32_MAX;
    double most = 0;
    for (size_t k = 0; k < figure->panel_count; k++)
        for (size_t i = 0; i < figure->panels[k].points.count; i++) {
            least = MIN(least, figure->panels[k].points.items[i].x);
            most = MAX(most, figure->panels[k].points.items[i].end);
        }
    return (uint32_t)round_step(MAX(most - least, 2), MOST_BINS);
}

/*
 * Replaces the spans of a panel by the share that they cover of each bin. A record's last bar ends
 * with its last span.
 */
static void bin_points(struct panel *panel, double width)
{
    struct panel bins = {.record = panel->record};
    sort_points(panel, by_series_and_position);
    for (size_t i = 0; i < panel->points.count; i++) {
        struct point span = panel->points.items[i];
        while (span.x < span.end) {
            struct point *last =
                bins.points.count ? &bins.points.items[bins.points.count - 1] : NULL;
            if (!last || last->label != span.label || span.x >= last->x + width) {
                if (last && last->label == span.label)
                    last->end = last->x + width;
                APPEND(&bins.points, (struct point){floor(span.x / width) * width, .end = span.x,
                                                    .label = span.label});
                continue;
            }
            double end = MAX(MIN(span.end, last->x + width), last->end);
            last->y += end - MAX(span.x, last->end);
            last->end = end;
            span.x = end;
        }
    }
    for (size_t i = 0; i < bins.points.count; i++) {
        /* What a record's last bin lacks of its width is taken to be like the bin before. */
        struct point *bin = &bins.points.items[i];
        bool follows = i > 0 && bin[-1].label == bin->label && bin[-1].end == bin->x;
        bin->y = (bin->y + (follows ? bin[-1].y * (bin->x + width - bin->end) : 0)) / width;
    }
    if (bins.points.count == 0) /* no panel is empty, even if all its spans are */
        APPEND(&bins.points, (struct point){0});
    free(panel->points.items);
    *panel = bins;
}

void finish_figure(struct figure *figure)
{
    enum shape shape = figure->view->shape;
    if (is_one_ranking(figure))
        pool_panels(figure);
    if (shape == SHARES)
        figure->bin = width_of_bins(figure);
    for (size_t k = 0; k < figure->panel_count; k++) {
        if (shape == TRACKS)
            sort_points(&figure->panels[k], by_series_and_position);
        if (shape == ARRAYS)
            sort_points(&figure->panels[k], widest_first);
        if (shape == RANKS)
            rank_points(figure, &figure->panels[k]);
        if (shape == SHARES)
            bin_points(&figure->panels[k], figure->bin);
    }
}

void figure_free(struct figure *figure)
{
    for (size_t i = 0; i < figure->panel_count; i++) {
        free(figure->panels[i].record);
        free(figure->panels[i].points.items);
    }
    free(figure->labels.bytes);
    *figure = (struct figure){0};
}
