/* Tables of names and sequences, as adapter lists, spreadsheets and k-mer counters write them. */
#ifndef QUERIES_PATTERN_TABLE_H
#define QUERIES_PATTERN_TABLE_H

#include "files/files.h"
#include "queries/patterns.h"
#include "sources/fields.h"

/* Starts with its file and kind. Free `fields`. */
struct pattern_table {
    const struct held_lines *file;
    enum input_kind kind;

    struct fields fields; /* of the latest row */
    bool has_header, has_name_title;
    char separator; /* the header's, or NUL */
    size_t cells;   /* of the header, with the empty ones */
    struct columns {
        size_t sequence, name;
    } by_runs, by_cells; /* where a run of tabs is one separator, and where each tab is one */
};

/* Reads the header, if there is one, and returns the first line after it; else 0. */
size_t find_first_pattern_row(struct pattern_table *table);

/* Valid until the next row. A line that holds no pattern has no sequence. */
struct named_sequence {
    const char *name, *sequence;
};

/* Returns NULL, or what is wrong with line `at`. */
const char *read_pattern_row(struct pattern_table *table, size_t at, struct named_sequence *row);

#endif
