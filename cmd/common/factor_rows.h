/* The rows that partial-covers and seeds have in common. */
#ifndef COMMON_FACTOR_ROWS_H
#define COMMON_FACTOR_ROWS_H

#include "common/table.h"

#define FACTOR_COUNTS "length\toccurrences\tcoverage\tfraction"

/* Begins a row and writes FACTOR_COUNTS. */
void begin_factor_row(struct table *table, const cst_factor *factor);

/* A whole row, or its drawing. */
cst_status put_factor_row(struct table *table, const cst_factor *factor, bool overhangs);

#endif
