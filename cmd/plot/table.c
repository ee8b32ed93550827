#include "plot/table.h"

#include <stdint.h>
#include <stdlib.h>

static void find_cells(cell_list *cells, const char *line)
{
    cells->count = 0;
    APPEND(cells, line);
    for (const char *tab = strchr(line, '\t'); tab; tab = strchr(tab + 1, '\t'))
        APPEND(cells, tab + 1);
}

struct table open_table(const char *line, bool is_header)
{
    struct table table = {is_header ? copy_string(line, SIZE_MAX) : NULL, .row = line};
    if (is_header)
        find_cells(&table.names, table.header);
    return table;
}

void close_table(struct table *table)
{
    free(table->header);
    free(table->names.items);
    free(table->cells.items);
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
    find_cells(&table->cells, line);
    return !table->header || table->cells.count == table->names.count;
}

/* Returns the one of some cells that stands in a column, or NULL. */
static const char *cell_under(const struct table *table, const char *column, const cell_list *cells)
{
    size_t size = strlen(column);
    for (size_t k = 0; k < table->names.count; k++) {
        const char *name = table->names.items[k];
        if (*name == *column && strncmp(name, column, size) == 0 &&
            (name[size] == '\t' || !name[size]))
            return cells->items[k];
    }
    return NULL;
}

bool has_column(const struct table *table, const char *column)
{
    return cell_under(table, column, &table->names) != NULL;
}

const char *cell_in(const struct table *table, const char *column)
{
    const char *cell = cell_under(table, column, &table->cells);
    return cell ? cell : table->row;
}

bool find_number(const struct table *table, const char *column, double *number)
{
    const char *cell = cell_under(table, column, &table->cells);
    *number = -1;
    /* strtod would skip the tab after an empty cell, and read the next one. */
    if (!cell || cell[strspn(cell, " \f\r\v")] == '\t')
        return false;
    char *end;
    *number = strtod(cell, &end);
    return *number >= 0 && *number <= UINT32_MAX && end != cell && (*end == '\t' || !*end);
}

double number_in(struct table *table, const char *column)
{
    double number;
    table->has_bad_number |= !find_number(table, column, &number);
    return number;
}
