/* --bed: six fields in place of a table's row. */
#ifndef OUTPUT_BED_ROWS_H
#define OUTPUT_BED_ROWS_H

#include "output/table.h"

enum {
    LONGEST_NAME = 255
};

struct bed_row {
    cst_span span;     /* in the subject */
    uint32_t coverage; /* 0 if the row has none */
    uint32_t matched;  /* in place of that, for a score that is a share of the span */
    char strand;       /* or NUL */
    bool is_in_order;  /* all of the subject's rows come by start and end */

    /* The name is a cell, which may be spelled from the text; or else a span of the text. */
    const char *cell;
    size_t cell_size;
    const cst_text *text;
    cst_span shown;
};

/* Writes a row. Returns CST_STOPPED once the subject has all the rows that --max-rows allows. */
cst_status put_bed_row(struct table *table, const struct bed_row *row);

#endif
