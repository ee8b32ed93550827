#include "plot/figure.h"

#include <stdlib.h>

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

void finish_figure(struct figure *figure)
{
    enum shape shape = figure->view->shape;
    if (is_one_ranking(figure))
        pool_panels(figure);
    for (size_t k = 0; k < figure->panel_count && (shape == TRACKS || shape == RANKS); k++) {
        struct panel *panel = &figure->panels[k];
        qsort(panel->points.items, panel->points.count, sizeof(struct point),
              shape == RANKS ? longest_first : by_series_and_position);
        if (shape == RANKS && panel->points.count > MAX_RANKS) {
            WARN_ONCE("a panel shows only the %d rows that cover the most", MAX_RANKS);
            panel->points.count = MAX_RANKS;
        }
        for (size_t i = 0; shape == RANKS && i < panel->points.count; i++) {
            panel->points.items[i].y = (double)i + 1;
            panel->points.items[i].end = (double)i + 1;
        }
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
