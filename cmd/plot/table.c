#include "plot/table.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/param.h>

#define PAF_HEADER                                                                                 \
    "query\tquery_length\tquery_start\tquery_end\tstrand\ttarget\ttarget_length\ttarget_start\t"   \
    "target_end\tmatching\taligned\tquality"
#define MAX_NUMBER 1e15 /* a double holds all whole numbers up to here */

enum {
    PAF_COLUMNS = 12,
    PAF_STRAND = 4
};

static void find_cells(cell_list *cells, const char *line)
{
    cells->count = 0;
    APPEND(cells, line);
    for (const char *tab = strchr(line, '\t'); tab; tab = strchr(tab + 1, '\t'))
        APPEND(cells, tab + 1);
}

bool is_paf(const char *line)
{
    for (int column = 1; column < PAF_COLUMNS; column++) {
        line = strchr(line, '\t');
        if (!line)
            return false;
        line++;
        if (column == PAF_STRAND && (strspn(line, "+-*") != 1 || line[1] != '\t'))
            return false;
    }
    return true;
}

struct table open_table(const char *line, bool is_header)
{
    struct table table = {.row = line, .is_paf = !is_header && is_paf(line)};
    if (is_header || table.is_paf) {
        table.header = copy_string(is_header ? line : PAF_HEADER, SIZE_MAX);
        find_cells(&table.names, table.header);
    }
    return table;
}

void close_table(struct table *table)
{
    free(table->header);
    free(table->names.items);
    free(table->cells.items);
    free(table->record.bytes);
}

void start_row(struct table *table, const char *line)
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
    if (table->is_paf && !is_paf(line))
        table->fault = "a row of PAF needs twelve cells, with +, - or * in the fifth; check that "
                       "the file is whole";
    else if (!table->is_paf && table->cells.count != table->names.count)
        table->fault =
            "the row and the header differ in their number of cells; check that the table is whole";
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

int size_of_cell(const char *cell)
{
    size_t size = strcspn(cell, "\t");
    return (int)MIN(size, INT32_MAX);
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
    return *number >= 0 && *number <= MAX_NUMBER && end != cell && (*end == '\t' || !*end);
}

double number_in(struct table *table, const char *column)
{
    double number;
    if (!find_number(table, column, &number))
        table->fault = "a cell that should hold a position or a count does not; check the row";
    return number;
}
