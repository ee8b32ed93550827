#include "sources/bed_fields.h"

#include <ctype.h>
#include <stdlib.h>

/* Several tabs may line a column up, but between commas an empty field is a missing one. */
struct bed_fields find_bed_fields(const struct fields *fields)
{
    if (fields->separator != '\t')
        return FIRST_THREE_FIELDS;
    struct bed_fields at = {.record = next_filled(fields, 0)};
    at.start = next_filled(fields, at.record + 1);
    at.end = next_filled(fields, at.start + 1);
    return at;
}

/* Whether a field starts as "1 000" does. */
static bool has_spaced_thousands(const char *field)
{
    size_t digits = strspn(field, DIGITS);
    return digits > 0 && field[digits] == ' ' && strspn(field + digits + 1, DIGITS) == 3;
}

bool scan_position(const char *field, uint32_t *position)
{
    const char *rest = field + strspn(field, DIGITS);
    unsigned long long value = strtoull(field, NULL, 10);
    *position = (uint32_t)value;
    return rest > field && value <= UINT32_MAX && (!*rest || *rest == ' ') &&
           !has_spaced_thousands(field);
}

bool has_positions(const struct fields *fields, struct bed_fields at)
{
    uint32_t position;
    return scan_position(field_at(fields, at.start), &position) &&
           scan_position(field_at(fields, at.end), &position);
}

static bool is_all_digits(const char *field)
{
    return *field && !field[strspn(field, DIGITS)];
}

/* Returns whether the start and the end are plain digits when the row is split like this. */
static bool splits_well(struct fields *fields, const char *line, char separator, unsigned quotes)
{
    (void)split_fields(fields, line, separator,
                       quotes | (separator == ' ' ? 0 : KEEP_EMPTY_FIELDS));
    struct bed_fields at = find_bed_fields(fields);
    return is_all_digits(field_at(fields, at.start)) && is_all_digits(field_at(fields, at.end));
}

/*
 * Splits at a separator with CSV's quotes, and then without them: the quote that starts a name may
 * only seem to be closed by one in a later field. Returns whether either gave two positions.
 */
static bool splits_well_at(struct fields *fields, const char *line, char separator)
{
    return splits_well(fields, line, separator, OPEN_QUOTE_IS_TEXT) ||
           (strchr(line, '"') && splits_well(fields, line, separator, ALL_QUOTES_ARE_TEXT));
}

/*
 * Whether splitting at spaces would split a position in two, in a row that is split at tabs. Only
 * "name<tab>100 200", with no number after it, is taken for a start and an end.
 */
static bool would_split_position(const struct fields *fields)
{
    struct bed_fields at = find_bed_fields(fields);
    const char *second = field_at(fields, at.start);
    const char *third = field_at(fields, at.end);
    bool has_other_number =
        isdigit((unsigned char)*third) || strchr(field_at(fields, at.record), ' ');
    return has_spaced_thousands(third) || (has_spaced_thousands(second) && has_other_number);
}

/* Between tabs a name may hold spaces, and between spaces it may hold commas. */
void split_bed_row(struct fields *fields, const char *line)
{
    bool has_tab = strchr(line, '\t');
    if (has_tab && splits_well_at(fields, line, '\t'))
        return;
    bool may_split_at_spaces = !has_tab || !would_split_position(fields);
    if (may_split_at_spaces && splits_well_at(fields, line, ' '))
        return;
    if (splits_well_at(fields, line, ';') || splits_well_at(fields, line, ','))
        return;
    char separator = separator_of(line);
    if (separator)
        (void)splits_well(fields, line, separator, OPEN_QUOTE_IS_TEXT);
    bool lacks_fields = separator == '\t' && !*field_at(fields, find_bed_fields(fields).end);
    if (!separator || (lacks_fields && may_split_at_spaces))
        (void)splits_well(fields, line, ' ', OPEN_QUOTE_IS_TEXT);
}
