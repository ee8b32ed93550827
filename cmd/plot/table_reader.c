#include "plot/table_reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "console/messages.h"

#define HEADER_START "#record\tstart\tend\t"
#define NOT_AFTER_CUT "give it whole, not after cut"

/* The first that fits is taken. Each list ends with a zeroed one. */
static const struct view summary_views[] = {
    {RANKS, "fraction", "stretches", "end", .x_title = "fraction in stretches", ""},
    {RANKS, "fraction", "arrays", "end", .x_title = "fraction in arrays", ""},
    {0}};
static const struct view window_views[] = {{BARS, "window_start", "fraction", "window_end",
                                            .x_title = "position", "coverage (fraction of window)"},
                                           {BARS, "window_start", "best_coverage", "window_end",
                                            .x_title = "position", "coverage (positions)"},
                                           {BARS, "window_start", "shortest", "window_end",
                                            .x_title = "position", "length of the shortest seed"},
                                           {TRACKS, "window_start", "occurrences", "window_end",
                                            "name", .x_title = "position", "occurrences in window"},
                                           {TRACKS, "window_start", "occurrences", "window_end",
                                            "pattern", .x_title = "position",
                                            "occurrences in window"},
                                           {TRACKS, "window_start", "pairs", "window_end",
                                            "pattern", .x_title = "position", "pairs in window"},
                                           {0}};
static const struct view row_views[] = {
    {CURVE, "length", "coverage", "coverage", .x_title = "factor length", "coverage (positions)"},
    {RANGES, "start", "min_length", "max_length", .x_title = "start", "lengths of seeds"},
    {ARRAYS, "start", "period", "end", .x_title = "position", "period", .detail_column = "monomer"},
    {CLOUD, "start", "period", "end", .x_title = "position", "period"},
    {CLOUD, "start", "half", "end", .x_title = "position", "half of the square"},
    {SHARES, "start", "length", "end", .x_title = "position", "share inside the stretches",
     .absent_column = "occurrences"},
    {0}};
static const struct view rank_views[] = {
    {RANKS, "coverage", "length", "length", "factor", .x_title = "coverage (positions)", "rank"},
    {0}};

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
        sketch->detail_at = view->detail_column ? find_column(header, view->detail_column) : 0;
        bool has_others = (!view->label_column || sketch->label_at) &&
                          (!view->detail_column || sketch->detail_at);
        bool has_wrong = view->absent_column && find_column(header, view->absent_column);
        if (sketch->x_at && sketch->y_at && sketch->end_at && has_others && !has_wrong)
            sketch->figure.view = view;
    }
}

static void add_series(struct figure *figure, const char *name)
{
    figure->series[figure->series_count].label = figure->labels.size;
    figure->series_count++;
    buffer_add(&figure->labels, name, strlen(name) + 1);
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
    reader->fraction_at = find_column(line, "fraction");
    reader->window_at = find_column(line, "window_start");
    struct figure *by_row = &reader->by_row.figure;
    choose_view(&reader->by_row, summary_views, line);
    if (!reader->ranks && !by_row->view)
        choose_view(&reader->by_window, window_views, line);
    choose_view(&reader->by_row, reader->ranks ? rank_views : row_views, line);
    if (by_row->view && by_row->view->shape == ARRAYS) {
        add_series(by_row, "period");
        add_series(by_row, "monomer");
    }
    if (reader->by_window.figure.view || by_row->view)
        return NULL;
    return reader->ranks ? "this table has no factors with a length and a coverage to rank; use "
                           "one of partial-covers --top, and " NOT_AFTER_CUT
                         : "this table has no coverage, periods, seed lengths or windows to plot; "
                           "see cst-plot(1), and " NOT_AFTER_CUT;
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

/* Adds the name of a bar and its remark, and returns where they are. */
static size_t label_bar(const struct table_reader *reader, struct sketch *sketch, const char *line,
                        struct point point)
{
    char region[32] = "";
    double from;
    double fraction;
    bool is_record = ranks_records(sketch->figure.view);
    if (is_record && reader->window_at && read_number(line, reader->window_at, &from))
        (void)snprintf(region, sizeof region, ":%.0f-%.0f", from + 1, point.end);
    size_t offset = add_label(sketch, line, region);
    struct buffer *labels = &sketch->figure.labels;
    bool has_fraction = reader->fraction_at && read_number(line, reader->fraction_at, &fraction);
    if (has_fraction)
        buffer_format(labels, "%.2f%%", 100 * fraction);
    if (!is_record)
        buffer_format(labels, "%slength %.0f", has_fraction ? ", " : "", point.y);
    buffer_add(labels, "", 1);
    return offset;
}

/* Adds a row's point to a sketch and returns its panel, or NULL if a number is bad. */
static const struct panel *add_row(const struct table_reader *reader, struct sketch *sketch,
                                   const char *line)
{
    const struct view *view = sketch->figure.view;
    struct point point = {0};
    if (!read_number(line, sketch->x_at, &point.x) || !read_number(line, sketch->y_at, &point.y) ||
        !read_number(line, sketch->end_at, &point.end) ||
        (sketch->detail_at && view->detail_column &&
         !read_number(line, sketch->detail_at, &point.detail)))
        return NULL;
    if (view->shape == RANKS)
        point.label = label_bar(reader, sketch, line, point);
    if (view->shape == TRACKS)
        point.label = series_of(reader, sketch, line);
    if (view->shape == SHARES)
        point.label = reader->records;
    return add_point(&sketch->figure, line, ranks_records(view) ? 0 : strcspn(line, "\t"), point);
}

/* Whether a row is of the same record as the row before. */
static bool continues_record(struct table_reader *reader, const char *line)
{
    struct buffer *last = &reader->last_record;
    size_t size = strcspn(line, "\t") + 1;
    if (last->size == size && memcmp(last->bytes, line, size) == 0)
        return true;
    last->size = 0;
    buffer_add(last, line, size);
    reader->records++;
    return false;
}

/*
 * Compares the last two rows of one record. If their windows differ, the table is drawn by window.
 */
static void compare_windows(struct table_reader *reader, const struct panel *panel,
                            bool same_record)
{
    if ((reader->by_window.figure.pooled && !same_record) || panel->points.count < 2)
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
    bool is_cut_header = strncmp(line, "#record", strlen("#record")) == 0 ||
                         (line[0] != '#' && strchr(line, '\t') && !strpbrk(line, "0123456789"));
    if (!reader->header && is_cut_header)
        return "the header lacks one of the columns #record, start and end; " NOT_AFTER_CUT;
    if (line[0] == '#')
        return NULL;
    if (!reader->header)
        return "the table has no header line; make it without --no-header and --bed";
    if (count_cells(line) != reader->column_count)
        return "the row and the header differ in their number of cells; check that the table is "
               "whole";
    const char *const bad_number =
        "a cell that should hold a position or a count does not; check the row";
    bool same_record = continues_record(reader, line);
    if (reader->by_row.figure.view && !add_row(reader, &reader->by_row, line))
        return bad_number;
    if (!reader->by_window.figure.view)
        return NULL;
    const struct panel *windows = add_row(reader, &reader->by_window, line);
    if (!windows)
        return bad_number;
    if (reader->by_row.figure.view)
        compare_windows(reader, windows, same_record);
    return NULL;
}

/* Whether the first rows of a curve are those of --top: coverage falls, and lengths do not rise. */
static bool looks_ranked(const struct figure *figure)
{
    if (figure->view->shape != CURVE || figure->panel_count == 0)
        return false;
    const struct point *points = figure->panels[0].points.items;
    size_t count = figure->panels[0].points.count;
    bool lengths_rise = true;
    for (size_t i = 1; i < count; i++) {
        if (points[i].y > points[i - 1].y)
            return false;
        lengths_rise &= points[i].x > points[i - 1].x;
    }
    return !lengths_rise && points[count - 1].y < points[0].y;
}

struct figure *choose_figure(struct table_reader *reader)
{
    bool by_row =
        reader->by_row.figure.view && (reader->has_shared_window || !reader->by_window.figure.view);
    struct figure *figure = by_row ? &reader->by_row.figure : &reader->by_window.figure;
    if (!figure->view)
        return NULL;
    if (looks_ranked(figure))
        WARN_ONCE("these rows look like those of --top; --ranks draws a bar for each");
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
