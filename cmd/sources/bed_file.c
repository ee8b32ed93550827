#include "sources/bed_file.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "buffers/escape.h"
#include "console/messages.h"

#define DIGITS "0123456789"

/* The numbers of the fields that matter. */
struct bed_fields {
    size_t record, start, end;
};

/* Several tabs may line a column up, but between commas an empty field is a missing one. */
static struct bed_fields find_fields(const struct fields *fields)
{
    if (fields->separator != '\t')
        return (struct bed_fields){0, 1, 2};
    struct bed_fields at = {.record = next_filled(fields, 0)};
    at.start = next_filled(fields, at.record + 1);
    at.end = next_filled(fields, at.start + 1);
    return at;
}

/* A remark may follow a space, unless it looks like the next three digits. */
static bool scan_position(const char *field, uint32_t *position)
{
    const char *rest = field + strspn(field, DIGITS);
    unsigned long long value = strtoull(field, NULL, 10);
    *position = (uint32_t)value;
    return rest > field && value <= UINT32_MAX &&
           (!*rest || (*rest == ' ' && strspn(rest + 1, DIGITS) != 3));
}

static bool has_positions(const struct fields *fields)
{
    uint32_t position;
    struct bed_fields at = find_fields(fields);
    return scan_position(field_at(fields, at.start), &position) &&
           scan_position(field_at(fields, at.end), &position);
}

/* BED allows spaces between fields, and then a name may hold commas. With tabs it may hold spaces.
 */
static const char *split_row(struct fields *fields, const char *line)
{
    char separator = separator_of(line);
    if (separator != '\t') {
        const char *fault = split_fields(fields, line, ' ', false);
        if (!separator || (!fault && has_positions(fields)))
            return fault;
    }
    return split_fields(fields, line, separator, true);
}

static bool starts_with_word(const char *line, const char *word)
{
    size_t size = strlen(word);
    return strncmp(line, word, size) == 0 && strchr(" \t;,", line[size]);
}

static void take_own_header(struct bed_reader *reader, const char *line)
{
    struct fields *fields = &reader->fields;
    if (split_row(fields, line) || strcmp(field_at(fields, 0), "#record") != 0 ||
        strcmp(field_at(fields, 1), "start") != 0)
        return;
    reader->in_own_table = true;
    reader->name_column = 0;
    for (size_t column = 0; column < fields->offsets.count; column++)
        if (strcmp(field_at(fields, column), "name") == 0)
            reader->name_column = column;
}

static const char *explain_row(struct bed_reader *reader, struct bed_fields at)
{
    const struct fields *fields = &reader->fields;
    uint32_t position;
    bool has_start = scan_position(field_at(fields, at.start), &position);
    const char *field = field_at(fields, has_start ? at.end : at.start);
    if (strchr(field_at(fields, at.record), ':') && !*field_at(fields, at.start))
        return "this is written as for --region; a BED row has a name, a start from 0 and an end, "
               "with tabs between them";
    if (!*field_at(fields, at.start) || !*field_at(fields, at.end))
        return "the row has fewer than three fields; BED has a name, a start and an end, with tabs "
               "between them";
    (void)snprintf(reader->fault, sizeof reader->fault, "the %s, '%.40s', is %s",
                   has_start ? "end" : "start", field,
                   strspn(field, DIGITS) == strlen(field) ? "beyond any record; check the row"
                   : isalpha((unsigned char)*field)
                       ? "not a number; the first three columns must be name, start and end"
                       : "not a whole number from 0 up; write it without signs, separators, "
                         "decimals or an exponent");
    return reader->fault;
}

static char *name_of_row(const struct bed_reader *reader, struct bed_fields at)
{
    const char *name =
        field_at(&reader->fields, reader->in_own_table ? reader->name_column : at.end + 1);
    if (!*name || (reader->in_own_table && !reader->name_column))
        return NULL;
    struct buffer cell = {0};
    add_escaped(&cell, name, strlen(name),
                ESCAPE_CELL_START | (reader->in_own_table ? KEEP_ESCAPES : 0));
    buffer_string(&cell);
    return cell.bytes;
}

static const char *take_row(struct bed_reader *reader, struct bed_fields at, uint64_t line)
{
    const struct fields *fields = &reader->fields;
    struct interval interval = {
        .number = ++reader->list->numbered, .file = reader->file, .line = line};
    if (!scan_position(field_at(fields, at.start), &interval.start) ||
        !scan_position(field_at(fields, at.end), &interval.end))
        return explain_row(reader, at);
    if (interval.end < interval.start)
        return "the end is below the start; BED has the lower position first, on either strand";
    if (interval.end == interval.start) {
        WARN_ONCE("%s:%" PRIu64
                  ": the interval is empty and is skipped; BED counts from 0 and excludes the end",
                  reader->file, line);
        return NULL;
    }
    interval.record = copy_string(field_at(fields, at.record), SIZE_MAX);
    interval.name = name_of_row(reader, at);
    APPEND(&reader->list->intervals, interval);
    return NULL;
}

static const char *check_column_names(const struct fields *fields, struct bed_fields at)
{
    for (size_t column = 0; column < fields->offsets.count; column++) {
        const char *name = field_at(fields, column);
        name += strncasecmp(name, "chrom", 5) == 0 ? 5 : 0;
        if ((strcasecmp(name, "start") == 0 && column != at.start) ||
            (strcasecmp(name, "end") == 0 && column != at.end))
            return "the columns are in another order; the first three must be name, start and end";
    }
    return NULL;
}

/*
 * Tabs that line a column up add cells to their row; a missing value adds none. So a row with a gap
 * and only as many cells as a full one has probably taken its end from the fourth column.
 */
static void watch_gaps(struct bed_reader *reader, struct bed_fields at, bool names_columns,
                       uint64_t line)
{
    const struct fields *fields = &reader->fields;
    if (at.end != 2) {
        reader->gapped_cells = fields->offsets.count;
        reader->gapped_line = line;
    } else if (names_columns || isdigit((unsigned char)*field_at(fields, 3))) {
        reader->full_cells = fields->offsets.count;
    }
    if (reader->gapped_cells > 3 && reader->gapped_cells == reader->full_cells)
        WARN_ONCE("%s:%" PRIu64 ": one of the first three cells is empty, and the next is read in "
                  "its place; fill it in, or remove the extra tab",
                  reader->file, reader->gapped_line);
}

const char *take_bed_line(void *context, const char *line, uint64_t number)
{
    struct bed_reader *reader = context;
    const struct fields *fields = &reader->fields;
    const char *first = skip_padding(line);
    first += *first == '"';
    if (*first == '#')
        take_own_header(reader, line);
    if (*first == '#' || names_separator(line))
        return NULL;
    const char *fault = split_row(&reader->fields, line);
    if ((fault || !has_positions(fields)) &&
        (starts_with_word(first, "track") || starts_with_word(first, "browser")))
        return NULL;
    struct bed_fields at = find_fields(fields);
    if (fault || next_filled(fields, 0) == fields->offsets.count)
        return fault;
    bool names_columns = !reader->past_first_row &&
                         isalpha((unsigned char)*field_at(fields, at.start)) &&
                         isalpha((unsigned char)*field_at(fields, at.end));
    reader->past_first_row = true;
    watch_gaps(reader, at, names_columns, number);
    return names_columns ? check_column_names(fields, at) : take_row(reader, at, number);
}

void read_bed_file(struct interval_list *list, const char *path)
{
    struct bed_reader reader = {list, .file = input_name(path)};
    uint64_t before = list->numbered;
    take_lines_of(path, take_bed_line, &reader);
    fields_free(&reader.fields);
    if (list->numbered == before)
        WARN_ONCE("%s: there is no BED row in it; check the command that should have made it",
                  reader.file);
}
