/* The rows that tell of coverage: a factor's, or that of all spans of a record. */
#ifndef OUTPUT_COVERAGE_ROWS_H
#define OUTPUT_COVERAGE_ROWS_H

#include "output/table.h"

#define FACTOR_COUNTS "length\toccurrences\tcoverage\tfraction"

/* Begins a row and writes FACTOR_COUNTS. */
void begin_factor_row(struct table *table, const cst_factor *factor);

/* Writes a factor as the settings ask: as a row, a drawing or BED. */
cst_status put_factor_row(struct table *table, const cst_factor *factor, bool overhangs);

/* ---- --summary of the tools whose rows are spans: how much of each record they cover ---- */

#define COVERAGE_COLUMNS "coverage\tfraction"

struct coverage_rows {
    struct table *table;
    uint32_t record; /* of the subject's, the first without a row */
    uint32_t spans, coverage;
};

struct coverage_rows open_coverage_rows(struct table *table);

/*
 * Counts a span that lies within one record. Spans come in order, and do not overlap. `has_masked`
 * says whether masked positions may lie in it, which do not count.
 */
cst_status count_span(struct coverage_rows *rows, cst_span span, bool has_masked);

/* Writes the rows that are still due, after the subject's last span. */
cst_status finish_coverage_rows(struct coverage_rows *rows);

#endif
