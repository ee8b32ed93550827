#include "plot/figure.h"

#include <stdlib.h>

#include "console/messages.h"

static bool lacks(const struct table *table, const char *column)
{
    return column && !has_column(table, column);
}

bool open_figure(struct figure *figure, const struct picture *picture, const struct table *table)
{
    const struct view *view = picture->views;
    while (view->x_title && (lacks(table, view->value_column) || lacks(table, view->label_column)))
        view++;
    if (!view->x_title || lacks(table, picture->columns[0]) || lacks(table, picture->columns[1]) ||
        (picture->accepts && !picture->accepts(table)))
        return false;
    *figure = (struct figure){picture, view, .x = EMPTY_AXIS, .y = EMPTY_AXIS};
    figure->state = picture->state_size ? calloc(1, picture->state_size) : NULL;
    if (picture->state_size && !figure->state)
        fail_for_memory();
    buffer_add_string(&figure->x_title, view->x_title);
    return true;
}

void close_figure(struct figure *figure)
{
    for (size_t k = 0; k < figure->panel_count; k++) {
        free(figure->panels[k].record);
        free(figure->panels[k].items);
    }
    free(figure->state);
    free(figure->x_title.bytes);
    free(figure->labels.bytes);
    *figure = (struct figure){0};
}

struct span read_span(struct figure *figure, struct table *table, const char *start,
                      const char *end)
{
    return (struct span){widen(&figure->x, number_in(table, start)),
                         widen(&figure->x, number_in(table, end))};
}

static void append(struct panel *panel, const void *items, size_t count)
{
    size_t item_size = panel->item_size;
    panel->items = with_room(panel->items, &panel->capacity, panel->count + count, item_size);
    memcpy((char *)panel->items + panel->count * item_size, items, count * item_size);
    panel->count += count;
}

void pool_panels(struct figure *figure)
{
    for (; figure->panel_count > 1; figure->panel_count--) {
        struct panel *last = &figure->panels[figure->panel_count - 1];
        append(&figure->panels[0], last->items, last->count);
        free(last->items);
        free(last->record);
    }
    figure->pooled = true;
}

struct panel *panel_of(struct figure *figure, const char *record)
{
    for (size_t k = figure->panel_count; k-- > 0;)
        if (figure->pooled || strcmp(figure->panels[k].record, record) == 0)
            return &figure->panels[k];
    if (figure->panel_count < MAX_PANELS)
        figure->panels[figure->panel_count++] =
            (struct panel){copy_string(record, SIZE_MAX), .item_size = figure->picture->item_size};
    else
        pool_panels(figure);
    return &figure->panels[figure->panel_count - 1];
}

void add_item(struct figure *figure, const char *record, const void *item)
{
    append(panel_of(figure, record), item, 1);
}

void sort_panels(struct figure *figure, int (*compare)(const void *, const void *))
{
    for (size_t k = 0; k < figure->panel_count; k++)
        qsort(figure->panels[k].items, figure->panels[k].count, figure->panels[k].item_size,
              compare);
}

/* Returns the place of a series in the key, from 1, or 0 if it has none. */
static unsigned place_in_key(const struct figure *figure, size_t id)
{
    for (unsigned k = 0; figure->series_count <= MAX_SERIES && k < figure->series_count; k++)
        if (figure->series[k].id == id)
            return k + 1;
    return 0;
}

void add_series(struct figure *figure, size_t id, const char *cell, const char *ending)
{
    if (place_in_key(figure, id))
        return;
    if (figure->series_count < MAX_SERIES) {
        figure->series[figure->series_count] = (struct series){id, figure->labels.size};
        buffer_add(&figure->labels, cell, strcspn(cell, "\t"));
        buffer_add(&figure->labels, ending, strlen(ending) + 1);
    }
    figure->series_count++;
}

unsigned colour_of(const struct figure *figure, size_t id)
{
    unsigned place = place_in_key(figure, id);
    return place ? place : 1;
}
