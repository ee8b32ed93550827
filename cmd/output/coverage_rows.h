/* The rows that tell of coverage: a factor's, or that of all spans of a record. */
#ifndef OUTPUT_COVERAGE_ROWS_H
#define OUTPUT_COVERAGE_ROWS_H

#include "output/record_walk.h"

#define FACTOR_COUNTS "length\toccurrences\tcoverage\tfraction"

/* Begins a row and writes FACTOR_COUNTS. */
void begin_factor_row(struct table *table, const cst_factor *factor);

/* Writes a factor as the settings ask: as a row, a drawing or BED. */
cst_status put_factor_row(struct table *table, const cst_factor *factor, bool overhangs);

/* ---- --summary of the tools whose rows are spans: how much of each record they cover ---- */

#define COVERAGE_COLUMNS "coverage\tfraction"

extern const struct record_writer summary_writer;

/* Writes the number of a tally's spans and COVERAGE_COLUMNS, and ends the row. */
cst_status end_summary_row(struct table *table, struct tally tally);

#endif
