#include "queries/pattern_table.h"

#include <inttypes.h>
#include <strings.h>

#include "console/messages.h"

#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum {
    ROWS_WITH_HEADER = 5, /* a header is one of the first so many rows */
    LEAST_STRAY_BASES = 6
};

static const char *const titles[] = {"sequence", "seq", "pattern", "motif"};

static bool is_title(const char *field)
{
    for (size_t i = 0; i < COUNT_OF(titles); i++)
        if (strcasecmp(field, titles[i]) == 0)
            return true;
    return false;
}

static bool is_number(const char *field)
{
    return consists_of(field, DIGITS ".") && strpbrk(field, DIGITS) &&
           strchr(field, '.') == strrchr(field, '.');
}

static bool is_sequence(const struct pattern_table *table, const char *field)
{
    return consists_of(field, table->kind == PROTEINS ? CAPITALS : IUPAC_CODES);
}

static uint64_t line_number(const struct pattern_table *table, size_t at)
{
    return table->file->lines.items[at].number;
}

/*
 * Whether a line is two fields with a space between them. Unless the header is split so, that needs
 * a sign, since the line may be bases in groups.
 */
static bool splits_at_space(struct pattern_table *table, const char *line, char other_separator)
{
    struct fields *words = &table->fields;
    bool is_expected = table->separator == ' ';
    if ((other_separator && !is_expected) || !strchr(line, ' ') ||
        split_fields(words, line, ' ', 0) || words->offsets.count != 2)
        return false;
    return is_expected || strpbrk(field_at(words, 0), DIGITS "_") ||
           is_number(field_at(words, 1)) || is_title(field_at(words, 1));
}

/* Splits a line into the table's fields. A comment has none. Returns NULL, or the line's fault. */
static const char *split_row(struct pattern_table *table, size_t at, unsigned flags)
{
    const char *line = line_at(table->file, at);
    const char *first = skip_padding(line);
    table->fields.offsets.count = 0;
    if (*skip_quote(first) == '#' || names_separator(first))
        return NULL;
    char separator = separator_of(line, table->separator);
    if (splits_at_space(table, line, separator))
        return NULL;
    return split_fields(&table->fields, line, separator, flags);
}

static size_t count_filled(const struct fields *fields)
{
    size_t filled = 0;
    for (size_t number = 0; number < fields->offsets.count; number++)
        if (*field_at(fields, number))
            filled++;
    return filled;
}

/* Returns the first field with this title, in any case; else the count of fields. */
static size_t find_title(const struct fields *fields, const char *title)
{
    size_t number = 0;
    while (number < fields->offsets.count && strcasecmp(field_at(fields, number), title) != 0)
        number++;
    return number;
}

/*
 * Returns the second field if that is a title, else the one with the plainest title, else the count
 * of fields.
 */
static size_t titled_column(const struct fields *fields)
{
    if (is_title(field_at(fields, 1)))
        return 1;
    size_t column = fields->offsets.count;
    for (size_t i = 0; i < COUNT_OF(titles) && column == fields->offsets.count; i++)
        column = find_title(fields, titles[i]);
    return column;
}

/*
 * Whether the title in this column makes its row a header. It may also be the name of a pattern, or
 * even a peptide.
 */
static bool is_header(const struct pattern_table *table, size_t column, bool is_first_row)
{
    const struct fields *fields = &table->fields;
    if (column == fields->offsets.count)
        return false;
    if (column == 1 || strcasecmp(field_at(fields, 1), "name") == 0)
        return true;
    return count_filled(fields) == 1 ? is_first_row : !is_sequence(table, field_at(fields, 1));
}

/* Returns the columns of a header, as it is split now, whose sequences are in this field. */
static struct columns find_columns(const struct fields *header, size_t sequence)
{
    size_t name = find_title(header, "name");
    return (struct columns){sequence, name < header->offsets.count ? name : sequence == 0 ? 1 : 0};
}

/* Does as find_columns where the empty cells between tabs count too. */
static struct columns find_cells(struct pattern_table *table, size_t at, size_t sequence)
{
    (void)split_row(table, at, KEEP_EMPTY_FIELDS);
    size_t cell = next_filled(&table->fields, 0);
    for (; sequence > 0; sequence--)
        cell = next_filled(&table->fields, cell + 1);
    return find_columns(&table->fields, cell);
}

static void take_header(struct pattern_table *table, size_t at, size_t column, bool is_first_row)
{
    const struct fields *fields = &table->fields;
    const char *file = table->file->name;
    bool may_be_peptide = count_filled(fields) == 1 || is_number(field_at(fields, 1));
    if (!is_first_row)
        WARN_ONCE("%s:%" PRIu64 ": this is the header, so the rows above it are skipped; start a "
                  "title with #",
                  file, line_number(table, at));
    else if (table->kind == PROTEINS && column != 1 && may_be_peptide)
        WARN_ONCE("%s:%" PRIu64 ": '%s' is taken for the title of a column; if it is a peptide, "
                  "give it with -e",
                  file, line_number(table, at), field_at(fields, column));
    table->has_header = true;
    table->separator = fields->separator;
    table->has_name_title = find_title(fields, "name") < fields->offsets.count;
    table->by_runs = find_columns(fields, column);
    table->by_cells = table->separator == '\t' ? find_cells(table, at, column) : table->by_runs;
    table->cells = fields->offsets.count;
}

size_t find_first_pattern_row(struct pattern_table *table)
{
    size_t rows = 0;
    for (size_t at = 0; at < table->file->lines.count && rows < ROWS_WITH_HEADER; at++) {
        const char *fault = split_row(table, at, 0);
        if (!fault && count_filled(&table->fields) == 0)
            continue;
        rows++;
        size_t column = titled_column(&table->fields);
        if (!fault && is_header(table, column, rows == 1)) {
            take_header(table, at, column, rows == 1);
            return at + 1;
        }
    }
    return 0;
}

static void warn_of_stray_bases(const struct pattern_table *table, size_t at, size_t taken)
{
    for (size_t number = 0; number < table->fields.offsets.count; number++) {
        const char *field = field_at(&table->fields, number);
        if (number != taken && consists_of(field, "ACGTUacgtu") &&
            strlen(field) >= LEAST_STRAY_BASES)
            WARN_ONCE("%s:%" PRIu64
                      ": '%.40s' looks like a sequence, but only field %zu is taken as "
                      "one; write a name and one sequence on each line",
                      table->file->name, line_number(table, at), field, taken + 1);
    }
}

/*
 * Returns the columns of a row, and leaves it split accordingly. Between tabs, an empty cell may
 * line a column up or be a missing value. It is taken for the latter if a sequence then stands
 * under the title, and either none would otherwise, or the row has a cell for each of a header with
 * "name".
 */
static struct columns columns_under_header(struct pattern_table *table, size_t at)
{
    const struct fields *fields = &table->fields;
    if (fields->separator != '\t')
        return table->by_runs;
    bool fits_runs = is_sequence(table, field_at(fields, table->by_runs.sequence));
    (void)split_row(table, at, KEEP_EMPTY_FIELDS);
    bool has_all_cells = table->has_name_title && fields->offsets.count == table->cells;
    if ((has_all_cells || !fits_runs) &&
        is_sequence(table, field_at(fields, table->by_cells.sequence)))
        return table->by_cells;
    (void)split_row(table, at, 0);
    return table->by_runs;
}

const char *read_pattern_row(struct pattern_table *table, size_t at, struct named_sequence *row)
{
    const struct fields *fields = &table->fields;
    *row = (struct named_sequence){.name = ""};
    const char *fault = split_row(table, at, 0);
    if (fault || count_filled(fields) == 0)
        return fault;
    if (count_filled(fields) == 1) {
        row->sequence = field_at(fields, next_filled(fields, 0));
        if (!fields->separator && strchr(row->sequence, ' '))
            WARN_ONCE("%s:%" PRIu64 ": '%.40s' is taken as one pattern, without its spaces; put a "
                      "tab or a comma between a name and its sequence",
                      table->file->name, line_number(table, at), row->sequence);
        return NULL;
    }
    bool is_kmer_and_count = !table->has_header && is_number(field_at(fields, 1));
    struct columns columns = table->has_header
                                 ? columns_under_header(table, at)
                                 : (struct columns){.sequence = is_kmer_and_count ? 0 : 1};
    size_t column = columns.sequence;
    if (!*field_at(fields, column))
        return column == 1 ? "the second field is empty; write a name and then a sequence"
                           : "the field of the sequence is empty; fill it in, or remove the row";
    warn_of_stray_bases(table, at, column);
    row->sequence = field_at(fields, column);
    if (!is_kmer_and_count)
        row->name = field_at(fields, columns.name);
    return NULL;
}
