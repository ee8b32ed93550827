#include "masking/spans.h"

/* Visits the unmasked spans of a range. */
static cst_status visit_unmasked(const struct span_report *report, struct range range)
{
    cst_status status = CST_OK;
    uint32_t from = next_non_member(report->inverted_among, range.from);
    while (status == CST_OK && from < range.to) {
        uint32_t to = MIN(tract_end(report->inverted_among, from), range.to);
        status = report->visit(report->context, &(cst_span){from, to});
        from = next_non_member(report->inverted_among, to);
    }
    return status;
}

cst_status visit_spans(const struct span_report *report, struct range range)
{
    cst_status status = CST_OK;
    uint32_t next = (uint32_t)next_bit(report->starts, range.from, range.to, true);
    while (status == CST_OK && next < range.to) {
        /* Factors merge where they overlap or touch. */
        cst_span span = {next, next};
        while (next < range.to && next <= span.end) {
            uint32_t after_starts = (uint32_t)next_bit(report->starts, next, range.to, false);
            span.end = after_starts - 1 + report->length;
            next = (uint32_t)next_bit(report->starts, after_starts, range.to, true);
        }
        status = report->inverted_among
                     ? visit_unmasked(report, (struct range){range.from, span.start})
                     : report->visit(report->context, &span);
        range.from = span.end;
    }
    return status == CST_OK && report->inverted_among ? visit_unmasked(report, range) : status;
}
