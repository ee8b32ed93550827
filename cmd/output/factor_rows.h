/* The rows that partial-covers and seeds have in common. */
#ifndef OUTPUT_FACTOR_ROWS_H
#define OUTPUT_FACTOR_ROWS_H

#include "output/table.h"

#define FACTOR_COUNTS "length\toccurrences\tcoverage\tfraction"

/* Begins a row and writes FACTOR_COUNTS. */
void begin_factor_row(struct table *table, const cst_factor *factor);

/* Writes a factor as the settings ask: as a row, a drawing or BED. */
cst_status put_factor_row(struct table *table, const cst_factor *factor, bool overhangs);

#endif
