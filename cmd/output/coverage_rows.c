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

struct coverage_rows open_coverage_rows(struct table *table)
{
    return (struct coverage_rows){.table = table};
}

static cst_status put_next_record(struct coverage_rows *rows)
{
    struct table *table = rows->table;
    const struct subject *subject = table->subject;
    cst_span span = span_of_record(subject, rows->record);
    uint32_t unmasked = subject->info.unmasked;
    cst_status status = subject->parts ? count_unmasked(subject, span, &unmasked) : CST_OK;
    if (status != CST_OK)
        return status;
    begin_row(table, span.start, span.end);
    PUT_NUMBERS(table, rows->spans, rows->coverage);
    put_ratio(table, rows->coverage, MAX(unmasked, 1), 4);
    *rows = (struct coverage_rows){table, .record = rows->record + 1};
    return end_row(table);
}

cst_status count_span(struct coverage_rows *rows, cst_span span, bool has_masked)
{
    const struct subject *subject = rows->table->subject;
    cst_status status = CST_OK;
    while (status == CST_OK && span.start > span_of_record(subject, rows->record).end)
        status = put_next_record(rows);
    uint32_t added = span.end - span.start;
    if (status == CST_OK && has_masked)
        status = count_unmasked(subject, span, &added);
    rows->spans++;
    rows->coverage += added;
    return status;
}

cst_status finish_coverage_rows(struct coverage_rows *rows)
{
    cst_status status = CST_OK;
    while (status == CST_OK && rows->record < cst_text_records(rows->table->subject->text))
        status = put_next_record(rows);
    return status;
}
