/* From the starts of repeated factors to the spans that they cover, or to those that are left. */
#include "masking/starts.h"
#include "text/copies.h"

struct span_report {
    const struct position_set *barriers;
    bool inverts;
    uint32_t done; /* the end of the latest repeated span */
    cst_span_visitor *visit;
    void *context;
};

/* Visits the unmasked spans between `done` and `end`. */
static cst_status visit_unrepeated(const struct span_report *report, uint32_t end)
{
    cst_status status = CST_OK;
    uint32_t from = next_non_member(report->barriers, report->done);
    while (status == CST_OK && from < end) {
        uint32_t to = MIN(tract_end(report->barriers, from), end);
        status = report->visit(report->context, &(cst_span){from, to});
        from = next_non_member(report->barriers, to);
    }
    return status;
}

/* Merges the factors of a length at the flagged starts into spans, where they overlap or touch. */
static cst_status visit_spans(struct span_report *report, const uint64_t *starts, uint32_t n,
                              uint32_t length)
{
    cst_status status = CST_OK;
    uint32_t next = (uint32_t)next_bit(starts, 0, n, true);
    while (status == CST_OK && next < n) {
        cst_span span = {next, next};
        while (next < n && next <= span.end) {
            uint32_t after_starts = (uint32_t)next_bit(starts, next, n, false);
            span.end = after_starts - 1 + length;
            next = (uint32_t)next_bit(starts, after_starts, n, true);
        }
        status = report->inverts ? visit_unrepeated(report, span.start)
                                 : report->visit(report->context, &span);
        report->done = span.end;
    }
    return status == CST_OK && report->inverts ? visit_unrepeated(report, n) : status;
}

static cst_status report_repeated(const cst_text *text, cst_repeat_rule rule,
                                  const cst_options *options, struct span_report report)
{
    struct order order;
    cst_status status =
        order_open(&order, text, options, (struct order_needs){.is_filtered = true});
    uint64_t *starts = new_zeroed_dense_array(bit_limbs(text->length), sizeof *starts);
    if (status == CST_OK && !starts)
        status = CST_NO_MEMORY;
    if (status == CST_OK && rule.length <= text->length)
        status = flag_repeated_starts(&order, rule, starts);
    report.barriers = &order.barriers;
    if (status == CST_OK)
        status = visit_spans(&report, starts, text->length, rule.length);
    free(starts);
    order_close(&order);
    return status;
}

cst_status cst_repeated_spans(const cst_text *text, cst_repeat_rule rule,
                              const cst_options *options, cst_span_visitor *visit, void *context)
{
    struct span_report report = {.inverts = rule.invert, .visit = visit, .context = context};
    if (rule.length == 0 || rule.min_count == 1)
        return CST_BAD_ARGUMENT;
    rule.min_count = MAX(rule.min_count, 2);
    if (rule.both_strands == CST_NO_NUCLEOTIDES)
        return report_repeated(text, rule, options, report);
    cst_text *both;
    cst_status status = text_with_other_strand(text, rule.both_strands == CST_RNA, &both);
    if (status == CST_OK)
        status = report_repeated(both, rule, options, report);
    cst_text_free(both);
    return status;
}
