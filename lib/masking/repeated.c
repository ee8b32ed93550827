/* The spans that the repeats of one text cover. */
#include "masking/spans.h"
#include "masking/starts.h"
#include "text/copies.h"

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
    report.starts = starts;
    report.inverted_among = rule.invert ? &order.barriers : NULL;
    if (status == CST_OK)
        status = visit_spans(&report, (struct range){0, text->length});
    free(starts);
    order_close(&order);
    return status;
}

cst_status cst_repeated_spans(const cst_text *text, cst_repeat_rule rule,
                              const cst_options *options, cst_span_visitor *visit, void *context)
{
    struct span_report report = {.length = rule.length, .visit = visit, .context = context};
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
