/* --draw: a factor's occurrences, lined up under the text. */
#ifndef OUTPUT_DRAW_H
#define OUTPUT_DRAW_H

#include "output/table.h"

/* Ends the tool if --draw is given and the subject is too large for it. */
void check_drawable(struct table *table);

/*
 * Draws a factor in place of its row, with `remark` after the caption. Returns CST_STOPPED once the
 * subject has all the rows that --max-rows allows.
 */
cst_status draw_row(struct table *table, uint32_t start, uint32_t end, bool overhangs,
                    const char *remark);

#endif
