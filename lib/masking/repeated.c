/* The spans that the repeats of one text cover. */
#include "base/request.h"
#include "masking/spans.h"
#include "masking/starts.h"

cst_status cst_shared_spans(const cst_text *text, const cst_sharing_rule *rule,
                            const cst_options *options, cst_span_block_visitor *visit,
                            void *context)
{
    cst_sharing_rule own;
    if (!TAKE_REQUEST(&own, rule, flags) || own.repeat.length == 0 || own.repeat.min_count == 1 ||
        own.flags)
        return CST_BAD_ARGUMENT;
    uint64_t *starts = new_zeroed_dense_array(bit_limbs(text->length), sizeof *starts);
    if (!starts)
        return CST_NO_MEMORY;
    struct copy_search search = search_within(text, own.repeat, starts);
    search.least[RECORDS] = own.min_records;
    search.least[FILES] = own.min_files;
    struct order order;
    cst_status status = order_open(
        &order, text, options, (struct order_needs){own.repeat.both_strands, .is_filtered = true});
    if (status == CST_OK)
        status = flag_starts(&order, &search);
    struct span_report report = {starts, own.repeat.length,
                                 own.repeat.invert ? &order.barriers : NULL, visit, context};
    if (status == CST_OK)
        status = visit_spans(&report, (struct range){0, text->length});
    order_close(&order);
    free(starts);
    return status;
}

struct span_visit {
    cst_span_visitor *visit;
    void *context;
};

static cst_status visit_each(void *context, const cst_span *spans, size_t count)
{
    const struct span_visit *each = context;
    cst_status status = CST_OK;
    for (size_t i = 0; status == CST_OK && i < count; i++)
        status = each->visit(each->context, &spans[i]);
    return status;
}

cst_status cst_repeated_spans(const cst_text *text, cst_repeat_rule rule,
                              const cst_options *options, cst_span_visitor *visit, void *context)
{
    cst_sharing_rule sharing = {sizeof sharing, rule, .flags = 0};
    return cst_shared_spans(text, &sharing, options, visit_each,
                            &(struct span_visit){visit, context});
}
