#include "plot/table_reader.h"

#include <stdlib.h>
#include <string.h>

#define HEADER_START "#record\tstart\tend\t"

/* The first that fits is taken. Each list ends with a zeroed one. */
static const struct view window_views[] = {
    {BARS, "window_start", "fraction", "window_end", NULL, "position",
     "coverage (fraction of window)"},
    {BARS, "window_start", "best_coverage", "window_end", NULL, "position", "coverage (positions)"},
    {BARS, "window_start", "shortest", "window_end", NULL, "position",
     "length of the shortest seed"},
    {TRACKS, "window_start", "occurrences", "window_end", "name", "position",
     "occurrences in window"},
    {TRACKS, "window_start", "occurrences", "window_end", "pattern", "position",
     "occurrences in window"},
    {TRACKS, "window_start", "pairs", "window_end", "pattern", "position", "pairs in window"},
    {0}};
static const struct view row_views[] = {
    {CURVE, "length", "coverage", "coverage", NULL, "factor length", "coverage (positions)"},
    {RANGES, "start", "min_length", "max_length", NULL, "start", "lengths of seeds"},
    {CLOUD, "start", "period", "end", NULL, "position", "period"},
    {CLOUD, "start", "half", "end", NULL, "position", "half of the square"},
    {0}};
static const struct view rank_views[] = {
    {RANKS, "coverage", "length", "length", "factor", "coverage (positions)", "rank"}, {0}};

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

/*
 * Returns the number of a column, from 0. Column 0 is `#record`, so 0 also says that there is none.
 */
static size_t find_column(const char *header, const char *name)
{
    for (size_t at = 0; header; header = next_cell(header), at++)
        if (strcspn(header, "\t") == strlen(name) && strncmp(header, name, strlen(name)) == 0)
            return at;
    return 0;
}

/* Gives the sketch the first of a list of views whose columns the header has, if any. */
static void choose_view(struct sketch *sketch, const struct view *view, const char *header)
{
    for (; view->x_column && !sketch->figure.view; view++) {
        sketch->x_at = find_column(header, view->x_column);
        sketch->y_at = find_column(header, view->y_column);
        sketch->end_at = find_column(header, view->end_column);
        sketch->label_at = view->label_column ? find_column(header, view->label_column) : 0;
        bool has_label = !view->label_column || sketch->label_at;
        if (sketch->x_at && sketch->y_at && sketch->end_at && has_label)
            sketch->figure.view = view;
    }
}

static const char *take_header(struct table_reader *reader, const char *line)
{
    if (reader->header)
        return strcmp(line, reader->header) == 0
                   ? NULL
                   : "a second header with other columns; plot one kind of table at a time";
    reader->header = copy_string(line, SIZE_MAX);
    reader->column_count = count_cells(line);
    reader->query_at = find_column(line, "query");
    reader->strand_at = find_column(line, "strand");
    if (!reader->ranks)
        choose_view(&reader->by_window, window_views, line);
    choose_view(&reader->by_row, reader->ranks ? rank_views : row_views, line);
    if (reader->by_window.figure.view || reader->by_row.figure.view)
        return NULL;
    return reader->ranks ? "this table has no factors with a coverage to rank; use one of "
                           "partial-covers --top"
                         : "this table has no coverage, periods, seed lengths or windows to plot; "
                           "see cst-plot(1)";
}

static const char *cell_at(const char *cell, size_t at)
{
    for (; at > 0; at--)
        cell = next_cell(cell);
    return cell;
}

static bool read_number(const char *line, size_t at, double *number)
{
    const char *cell = cell_at(line, at);
    char *end;
    *number = strtod(cell, &end);
    return end > cell && (*end == '\t' || *end == '\0') && *number >= 0 && *number <= UINT32_MAX;
}

static size_t add_label(struct sketch *sketch, const char *line, const char *ending)
{
    struct buffer *labels = &sketch->figure.labels;
    const char *cell = cell_at(line, sketch->label_at);
    size_t offset = labels->size;
    buffer_add(labels, cell, strcspn(cell, "\t"));
    buffer_add(labels, ending, strlen(ending) + 1);
    return offset;
}

/* Returns the id of a row's series, one for each query and strand, and lists a new one. */
static size_t series_of(const struct table_reader *reader, struct sketch *sketch, const char *line)
{
    struct figure *figure = &sketch->figure;
    bool reverse = reader->strand_at && *cell_at(line, reader->strand_at) == '-';
    size_t query = strtoul(cell_at(line, reader->query_at), NULL, 10);
    size_t id = 2 * query + (reverse ? 1 : 0);
    if (figure->series_count > MAX_SERIES)
        return id;
    for (size_t known = 0; known < figure->series_count; known++)
        if (figure->series[known].id == id)
            return id;
    if (figure->series_count < MAX_SERIES) {
        const char *strand = reverse ? " (-)" : " (+)";
        size_t label = add_label(sketch, line, reader->strand_at ? strand : "");
        figure->series[figure->series_count] = (struct series){id, label};
    }
    figure->series_count++;
    return id;
}

/* Adds a row's point to a sketch and returns its panel, or NULL if a number is bad. */
static const struct panel *add_row(const struct table_reader *reader, struct sketch *sketch,
                                   const char *line)
{
    struct point point = {0};
    if (!read_number(line, sketch->x_at, &point.x) || !read_number(line, sketch->y_at, &point.y) ||
        !read_number(line, sketch->end_at, &point.end))
        return NULL;
    if (sketch->figure.view->label_column)
        point.label = reader->ranks ? add_label(sketch, line, "") : series_of(reader, sketch, line);
    return add_point(&sketch->figure, line, strcspn(line, "\t"), point);
}

/*
 * Compares the last two rows of one record. If their windows differ, the table is drawn by window.
 */
static void compare_windows(struct table_reader *reader, const struct panel *panel,
                            const char *line)
{
    struct buffer *last = &reader->last_record;
    size_t size = strcspn(line, "\t") + 1;
    bool same_record = !reader->by_window.figure.pooled ||
                       (last->size == size && memcmp(last->bytes, line, size) == 0);
    last->size = 0;
    buffer_add(last, line, size);
    if (!same_record || panel->points.count < 2)
        return;
    const struct point *pair = &panel->points.items[panel->points.count - 2];
    reader->has_shared_window = pair[0].x == pair[1].x && pair[0].end == pair[1].end;
    if (!reader->has_shared_window)
        figure_free(&reader->by_row.figure);
}

const char *take_table_line(void *context, const char *line, uint64_t number)
{
    struct table_reader *reader = context;
    (void)number;
    if (strncmp(line, HEADER_START, strlen(HEADER_START)) == 0)
        return take_header(reader, line);
    if (line[0] == '#')
        return NULL;
    if (!reader->header)
        return "the table has no header line; make it without --no-header and --bed";
    if (count_cells(line) != reader->column_count)
        return "the row and the header differ in their number of cells; check that the table is "
               "whole";
    const char *const bad_number =
        "a cell that should hold a position or a count does not; check the row";
    if (reader->by_row.figure.view && !add_row(reader, &reader->by_row, line))
        return bad_number;
    if (!reader->by_window.figure.view)
        return NULL;
    const struct panel *windows = add_row(reader, &reader->by_window, line);
    if (!windows)
        return bad_number;
    if (reader->by_row.figure.view)
        compare_windows(reader, windows, line);
    return NULL;
}

struct figure *choose_figure(struct table_reader *reader)
{
    bool by_row =
        reader->by_row.figure.view && (reader->has_shared_window || !reader->by_window.figure.view);
    struct figure *figure = by_row ? &reader->by_row.figure : &reader->by_window.figure;
    if (!figure->view)
        return NULL;
    finish_figure(figure);
    return figure;
}

void table_reader_free(struct table_reader *reader)
{
    figure_free(&reader->by_window.figure);
    figure_free(&reader->by_row.figure);
    free(reader->header);
    free(reader->last_record.bytes);
}
