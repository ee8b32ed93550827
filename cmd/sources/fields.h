/* The fields of a line, as people type them and as spreadsheets export them. */
#ifndef SOURCES_FIELDS_H
#define SOURCES_FIELDS_H

#include <stdbool.h>

#include "buffers/buffer.h"

#define DIGITS "0123456789"

/* Starts zeroed, and serves one line after another. */
struct fields {
    struct buffer bytes; /* each field with a NUL, and without its padding and quotes */
    LIST(size_t) offsets;
    char separator;
};

static inline bool consists_of(const char *field, const char *symbols)
{
    return *field && !field[strspn(field, symbols)];
}

/* Skips spaces, no-break spaces and stray byte-order marks. */
const char *skip_padding(const char *text);

/* Skips a quote, such as a spreadsheet puts before a whole comment. */
static inline const char *skip_quote(const char *text)
{
    return *text == '"' ? text + 1 : text;
}

/*
 * Returns the first of these that a line has outside quotes: `preferred`, a tab, a semicolon and a
 * comma. NUL stands for none.
 */
char separator_of(const char *line, char preferred);

enum {
    KEEP_EMPTY_FIELDS = 1 << 0,  /* else a run of tabs is one separator */
    OPEN_QUOTE_IS_TEXT = 1 << 1, /* else it is a fault */
    ALL_QUOTES_ARE_TEXT = 1 << 2
};

/*
 * Splits a line. A space as the separator stands for any run of spaces and tabs. Returns NULL, or
 * what is wrong with the line.
 */
const char *split_fields(struct fields *fields, const char *line, char separator, unsigned flags);

/* Returns a field by its number. Those past the last are empty. */
static inline const char *field_at(const struct fields *fields, size_t number)
{
    return number < fields->offsets.count ? fields->bytes.bytes + fields->offsets.items[number]
                                          : "";
}

/* Returns the number of the first field from `number` on that is not empty, or else their count. */
size_t next_filled(const struct fields *fields, size_t number);

/* Whether this is the line in which Excel names the separator. */
bool names_separator(const char *line);

void fields_free(struct fields *fields);

#endif
