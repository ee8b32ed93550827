/* --draw: a factor's occurrences, lined up under the text. */
#ifndef OUTPUT_DRAW_H
#define OUTPUT_DRAW_H

#include "output/table.h"

/* Ends the tool if --draw is given and the subject is too long for it. */
void check_drawable(struct table *table);

/* One row, in place of its cells. `remark` is added to the caption. Returns as end_row does. */
cst_status draw_row(struct table *table, uint32_t start, uint32_t end, bool overhangs,
                    const char *remark);

#endif
