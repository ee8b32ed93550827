#include "output/coverage_rows.h"

#include <sys/param.h>

#include "output/bed_rows.h"
#include "output/draw.h"

void begin_factor_row(struct table *table, const cst_factor *factor)
{
    begin_row(table, factor->start, factor->start + factor->length);
    PUT_NUMBERS(table, factor->length, factor->occurrences, factor->coverage);
    put_ratio(table, factor->coverage, table->subject->info.unmasked, 4);
}

cst_status put_factor_row(struct table *table, const cst_factor *factor, bool overhangs)
{
    uint32_t end = factor->start + factor->length;
    if (table->settings->draw)
        return draw_row(table, factor->start, end, overhangs, "");
    if (table->settings->bed)
        return put_bed_row(table, &(struct bed_row){{factor->start, end},
                                                    factor->coverage,
                                                    .text = table->subject->text,
                                                    .shown = {factor->start, end}});
    begin_factor_row(table, factor);
    put_factor(table, factor->start, end);
    return end_row(table);
}

cst_status end_summary_row(struct table *table, struct tally tally)
{
    PUT_NUMBERS(table, tally.spans, tally.coverage);
    put_ratio(table, tally.coverage, MAX(tally.unmasked, 1), 4);
    return end_row(table);
}

static cst_status put_summary_row(struct record_walk *walk)
{
    struct table *table = walk->table;
    table->overhang = walk->tally.length;
    begin_row(table, walk->fragment.start, walk->fragment.end);
    cst_status status = count_symbols(walk);
    return status == CST_OK ? end_summary_row(table, walk->tally) : status;
}

const struct record_writer summary_writer = {.end_record = put_summary_row};
