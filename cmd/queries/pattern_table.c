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

struct pattern_table open_pattern_table(const struct held_lines *file, enum input_kind kind)
{
    return (struct pattern_table){.file = file, .kind = kind};
}

void close_pattern_table(struct pattern_table *table)
{
    fields_free(&table->fields);
}

static bool is_sequence(const struct pattern_table *table, const char *field)
{
    return consists_of(field, table->kind == PROTEINS ? CAPITALS : IUPAC_CODES);
}

static uint64_t line_number(const struct pattern_table *table, size_t at)
{
    return table->file->lines.items[at].number;
}

/* Whether a line that has no other separator is two fields. Else it may be bases in groups. */
static bool splits_at_space(struct fields *words, const char *line)
{
    if (!strchr(line, ' ') || split_fields(words, line, ' ', 0) || words->offsets.count != 2)
        return false;
    return strpbrk(field_at(words, 0), DIGITS "_") || is_number(field_at(words, 1)) ||
           is_title(field_at(words, 1));
}

/* Splits a line into the table's fields. A comment has none. Returns NULL, or the line's fault. */
static const char *split_row(struct pattern_table *table, size_t at, unsigned flags)
{
    const char *line = line_at(table->file, at);
    const char *first = skip_padding(line);
    table->fields.offsets.count = 0;
    if (*skip_quote(first) == '#' || names_separator(first))
        return NULL;
    char separator = separator_of(line);
    if (!separator && splits_at_space(&table->fields, line))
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

/*
 * Returns the second field if that is a title, else the one with the plainest title, else the count
 * of fields.
 */
static size_t titled_column(const struct fields *fields)
{
    if (is_title(field_at(fields, 1)))
        return 1;
    for (size_t i = 0; i < COUNT_OF(titles); i++)
        for (size_t number = 0; number < fields->offsets.count; number++)
            if (strcasecmp(field_at(fields, number), titles[i]) == 0)
                return number;
    return fields->offsets.count;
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
    if (column == 1)
        return true;
    return count_filled(fields) == 1 ? is_first_row : !is_sequence(table, field_at(fields, 1));
}

/* Returns the number that a field has when the empty cells before it count too. */
static size_t cell_of_field(struct pattern_table *table, size_t at, size_t number)
{
    if (table->fields.separator != '\t')
        return number;
    (void)split_row(table, at, KEEP_EMPTY_FIELDS);
    size_t cell = next_filled(&table->fields, 0);
    for (; number > 0; number--)
        cell = next_filled(&table->fields, cell + 1);
    return cell;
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
    table->column = column;
    table->cell_column = cell_of_field(table, at, column);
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
 * Returns the field of a row's sequence, and leaves the row split accordingly. Between tabs, an
 * empty cell may line a column up or be a missing value. It is taken for the latter if only then a
 * sequence stands under the title.
 */
static size_t column_under_header(struct pattern_table *table, size_t at)
{
    const struct fields *fields = &table->fields;
    if (fields->separator != '\t' || is_sequence(table, field_at(fields, table->column)))
        return table->column;
    (void)split_row(table, at, KEEP_EMPTY_FIELDS);
    if (is_sequence(table, field_at(fields, table->cell_column)))
        return table->cell_column;
    (void)split_row(table, at, 0);
    return table->column;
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
    size_t column = table->has_header ? column_under_header(table, at) : is_kmer_and_count ? 0 : 1;
    if (!*field_at(fields, column))
        return column == 1 ? "the second field is empty; write a name and then a sequence"
                           : "the field of the sequence is empty; fill it in, or remove the row";
    warn_of_stray_bases(table, at, column);
    row->sequence = field_at(fields, column);
    if (!is_kmer_and_count)
        row->name = field_at(fields, column == 0 ? 1 : 0);
    return NULL;
}
