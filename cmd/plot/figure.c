#include "plot/figure.h"

#include <stdlib.h>
#include <string.h>

#define HEADER_START "#record\tstart\tend\t"

static const struct view views[] = {
    {BARS, "window_start", "fraction", "window_end", "position", "coverage (fraction of window)"},
    {BARS, "window_start", "best_coverage", "window_end", "position", "coverage (positions)"},
    {BARS, "window_start", "shortest", "window_end", "position", "length of the shortest seed"},
    {CURVE, "length", "coverage", "coverage", "factor length", "coverage (positions)"},
    {RANGES, "start", "min_length", "max_length", "start", "lengths of seeds"}};

static const char *next_cell(const char *cell)
{
    const char *tab = strchr(cell, '\t');
    return tab ? tab + 1 : NULL;
}

static size_t count_cells(const char *line)
{
    size_t count = 0;
    for (; line; line = next_cell(line))
        count++;
    return count;
}

static bool find_column(const char *header, const char *name, size_t *at)
{
    for (*at = 0; header; header = next_cell(header), ++*at)
        if (strcspn(header, "\t") == strlen(name) && strncmp(header, name, strlen(name)) == 0)
            return true;
    return false;
}

static const char *take_header(struct figure *figure, const char *line)
{
    if (figure->header)
        return strcmp(line, figure->header) == 0
                   ? NULL
                   : "a second header with other columns; plot one kind of table at a time";
    for (const struct view *view = views; view < views + sizeof views / sizeof *views; view++)
        if (find_column(line, view->x_column, &figure->x_at) &&
            find_column(line, view->y_column, &figure->y_at) &&
            find_column(line, view->end_column, &figure->end_at)) {
            figure->view = view;
            figure->header = copy_string(line, SIZE_MAX);
            figure->column_count = count_cells(line);
            return NULL;
        }
    return "this table has no coverage or seed lengths to plot; use a table of partial-covers, or "
           "of seeds in another mode";
}

static bool read_number(const char *cell, size_t at, double *number)
{
    while (at-- > 0)
        cell = next_cell(cell);
    char *end;
    *number = strtod(cell, &end);
    return end > cell && (*end == '\t' || *end == '\0') && *number >= 0 && *number <= UINT32_MAX;
}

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

static struct panel *panel_of(struct figure *figure, const char *line)
{
    size_t size = strcspn(line, "\t");
    for (size_t i = figure->panel_count; !figure->pooled && i-- > 0;)
        if (strncmp(figure->panels[i].record, line, size) == 0 && !figure->panels[i].record[size])
            return &figure->panels[i];
    if (figure->panel_count == MAX_PANELS)
        pool_panels(figure);
    if (figure->pooled)
        return &figure->panels[0];
    figure->panels[figure->panel_count] = (struct panel){.record = copy_string(line, size)};
    return &figure->panels[figure->panel_count++];
}

const char *take_table_line(void *context, const char *line, uint64_t number)
{
    struct figure *figure = context;
    (void)number;
    if (strncmp(line, HEADER_START, strlen(HEADER_START)) == 0)
        return take_header(figure, line);
    if (line[0] == '#')
        return NULL;
    if (!figure->view)
        return "the table has no header line; give a table of partial-covers or seeds, made "
               "without --no-header";
    struct point point;
    if (count_cells(line) != figure->column_count)
        return "the row and the header differ in their number of cells; check that the table is "
               "whole";
    if (!read_number(line, figure->x_at, &point.x) || !read_number(line, figure->y_at, &point.y) ||
        !read_number(line, figure->end_at, &point.end))
        return "a cell that should hold a position or a count does not; check the row";
    struct panel *panel = panel_of(figure, line);
    APPEND(&panel->points, point);
    return NULL;
}

void figure_free(struct figure *figure)
{
    for (size_t i = 0; i < figure->panel_count; i++) {
        free(figure->panels[i].record);
        free(figure->panels[i].points.items);
    }
    free(figure->header);
}
