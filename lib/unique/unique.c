/* The calls about unique factors. All but that for one length read the longest repeats. */
#include "base/request.h"
#include "masking/spans.h"
#include "masking/starts.h"
#include "unique/by_length.h"

struct inquiry {
    cst_unique_request request;
    struct order order;
    struct longest_repeats repeats;
};

/* Checks a request, which has a length and flags only `for_one_length`, and opens the order. */
static cst_status open_inquiry(struct inquiry *inquiry, const cst_text *text,
                               const cst_unique_request *request, const cst_options *options,
                               size_t row_size, bool for_one_length)
{
    *inquiry = (struct inquiry){0};
    cst_unique_request *own = &inquiry->request;
    uint64_t known_flags = for_one_length ? CST_UNIQUE_STARTS | CST_UNIQUE_INVERT : 0;
    if (!TAKE_REQUEST(own, request, both_strands) || own->row_size != row_size ||
        own->flags & ~known_flags || (own->length > 0) != for_one_length ||
        (unsigned)own->both_strands > CST_DNA_OR_RNA)
        return CST_BAD_ARGUMENT;
    return order_open(&inquiry->order, text, options,
                      (struct order_needs){own->both_strands, .is_filtered = for_one_length});
}

/* Frees an inquiry, even one that failed to open, and passes on its status. */
static cst_status end_inquiry(struct inquiry *inquiry, cst_status status)
{
    longest_repeats_free(&inquiry->repeats);
    order_close(&inquiry->order);
    return status;
}

/* ---- Every length ---- */

cst_status cst_shortest_unique(const cst_text *text, const cst_unique_request *request,
                               const cst_options *options, cst_lengths_visitor *visit,
                               void *context)
{
    struct inquiry inquiry;
    uint32_t block[ROWS_IN_BLOCK];
    cst_status status = open_inquiry(&inquiry, text, request, options, sizeof *block, false);
    if (status == CST_OK)
        status = find_longest_repeats(&inquiry.repeats, &inquiry.order, 0);
    struct repeat_reader reader = open_repeat_reader(&inquiry.repeats);
    for (uint32_t first = 0; status == CST_OK && first < text->length; first += ROWS_IN_BLOCK) {
        uint32_t count = MIN(text->length - first, ROWS_IN_BLOCK);
        for (uint32_t k = 0; k < count; k++)
            block[k] = read_unique_length(&reader, &inquiry.order.barriers, first + k);
        status = visit(context, block, count);
    }
    return end_inquiry(&inquiry, status);
}

/* The shortest unique factor at a position is minimal unless that of the next ends with it. */
cst_status cst_minimal_unique(const cst_text *text, const cst_unique_request *request,
                              const cst_options *options, cst_span_block_visitor *visit,
                              void *context)
{
    struct inquiry inquiry;
    cst_span block[ROWS_IN_BLOCK];
    struct lengths wanted = allowed_lengths(options);
    cst_status status = open_inquiry(&inquiry, text, request, options, sizeof *block, false);
    if (status == CST_OK)
        status = find_longest_repeats(&inquiry.repeats, &inquiry.order, wanted.min - 1);
    struct repeat_reader reader = open_repeat_reader(&inquiry.repeats);
    uint32_t length = 0; /* at the position before `next` */
    for (uint32_t next = 0; status == CST_OK && next <= text->length;) {
        size_t count = 0;
        for (; count < ROWS_IN_BLOCK && next <= text->length; next++) {
            uint32_t next_length = next < text->length
                                       ? read_unique_length(&reader, &inquiry.order.barriers, next)
                                       : 0;
            bool is_minimal = next_length == 0 || next_length >= length;
            block[count] = (cst_span){next - 1, next - 1 + length};
            count += is_minimal && has_length(wanted, length) ? 1 : 0;
            length = next_length;
        }
        status = count > 0 ? visit(context, block, count) : CST_OK;
    }
    return end_inquiry(&inquiry, status);
}

cst_status cst_unique_by_length(const cst_text *text, const cst_unique_request *request,
                                const cst_options *options, cst_length_rows_visitor *visit,
                                void *context)
{
    struct inquiry inquiry;
    struct lengths wanted = allowed_lengths(options);
    cst_status status =
        open_inquiry(&inquiry, text, request, options, sizeof(cst_length_row), false);
    if (status == CST_OK)
        status = find_longest_repeats(&inquiry.repeats, &inquiry.order, wanted.min);
    if (status == CST_OK)
        status = visit_by_length(&inquiry.order, &inquiry.repeats, wanted, visit, context);
    return end_inquiry(&inquiry, status);
}

/* ---- One length: a factor is unique unless its start is flagged as repeated ---- */

static void flip_bits(uint64_t *bits, uint64_t from, uint64_t to)
{
    for (; from < to; from = (from | 63) + 1)
        bits[from / 64] ^= (to - from < 64 ? low_bits((unsigned)(to - from)) : UINT64_MAX)
                           << from % 64;
}

cst_status cst_mappable_spans(const cst_text *text, const cst_unique_request *request,
                              const cst_options *options, cst_span_block_visitor *visit,
                              void *context)
{
    struct inquiry inquiry;
    cst_status status = open_inquiry(&inquiry, text, request, options, sizeof(cst_span), true);
    if (status != CST_OK)
        return end_inquiry(&inquiry, status);
    struct order *order = &inquiry.order;
    struct range all = {0, text->length};
    uint32_t length = inquiry.request.length;
    uint64_t flags = inquiry.request.flags;
    uint64_t *starts = new_zeroed_dense_array(bit_limbs(all.to), sizeof *starts);
    struct copy_search search = search_within(text, (cst_repeat_rule){.length = length}, starts);
    status = starts ? flag_starts(order, &search) : CST_NO_MEMORY;
    for (struct range tract = {0}; status == CST_OK && next_tract(&order->barriers, all, &tract);)
        if (tract.to - tract.from >= length)
            flip_bits(starts, tract.from, tract.to - length + 1);
    struct span_report report = {starts, flags & CST_UNIQUE_STARTS ? 1 : length,
                                 flags & CST_UNIQUE_INVERT ? &order->barriers : NULL, visit,
                                 context};
    if (status == CST_OK)
        status = visit_spans(&report, all);
    free(starts);
    return end_inquiry(&inquiry, status);
}
