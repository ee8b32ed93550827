#include "plot/table.h"

#include <stdint.h>
#include <stdlib.h>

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

struct table open_table(const char *header)
{
    return (struct table){header ? copy_string(header, SIZE_MAX) : NULL,
                          .column_count = count_cells(header)};
}

void close_table(struct table *table)
{
    free(table->header);
    free(table->record.bytes);
}

bool start_row(struct table *table, const char *line)
{
    struct buffer *record = &table->record;
    size_t size = strcspn(line, "\t");
    if (record->size != size + 1 || memcmp(record->bytes, line, size) != 0) {
        record->size = 0;
        buffer_add(record, line, size);
        buffer_add(record, "", 1);
        table->record_number++;
    }
    table->row = line;
    return !table->header || count_cells(line) == table->column_count;
}

/* Returns the cell of a line that stands under a name of the header, or NULL. */
static const char *cell_under(const char *header, const char *column, const char *line)
{
    size_t size = strlen(column);
    for (; header && line; header = next_cell(header), line = next_cell(line))
        if (*header == *column && strncmp(header, column, size) == 0 && strchr("\t", header[size]))
            return line;
    return NULL;
}

bool has_column(const struct table *table, const char *column)
{
    return cell_under(table->header, column, table->header) != NULL;
}

const char *cell_in(const struct table *table, const char *column)
{
    const char *cell = cell_under(table->header, column, table->row);
    return cell ? cell : table->row;
}

bool find_number(const struct table *table, const char *column, double *number)
{
    const char *cell = cell_under(table->header, column, table->row);
    char *end = NULL;
    *number = cell ? strtod(cell, &end) : -1;
    return *number >= 0 && *number <= UINT32_MAX && end != cell && strchr("\t", *end);
}

double number_in(struct table *table, const char *column)
{
    double number;
    table->has_bad_number |= !find_number(table, column, &number);
    return number;
}
