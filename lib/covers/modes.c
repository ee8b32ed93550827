/* The partial covers of any mode, on one strand or both, and perhaps only the first few rows. */
#include "covers/partial_covers.h"
#include "text/copies.h"

struct request {
    cst_cover_mode mode;
    uint32_t amount;
    uint32_t rows_left;
    const cst_options *options;
    cst_factor_visitor *visit;
    void *context;
};

/*
 * Visits a row unless there have been enough. The rows by length all come from one table, so
 * leaving some out saves nothing.
 */
static cst_status visit_if_wanted(void *context, const cst_factor *factor)
{
    struct request *request = context;
    if (request->rows_left == 0)
        return CST_OK;
    request->rows_left--;
    return request->visit(request->context, factor);
}

static cst_status answer(const cst_text *text, struct request request)
{
    const cst_options *options = request.options;
    uint32_t rows = request.rows_left;
    switch (request.mode) {
    case CST_BEST_BY_LENGTH:
        return cst_best_by_length(text, options, visit_if_wanted, &request);
    case CST_FRONTIER:
        return cst_frontier(text, options, visit_if_wanted, &request);
    case CST_MAXIMAL_COVERS:
        return first_best_repeats(text, rows, options, request.visit, request.context);
    case CST_PARTIAL_COVERS:
        return first_partial_covers(text, request.amount, rows, options, request.visit,
                                    request.context);
    case CST_TOP_REPEATS:
        return cst_top_repeats(text, MIN(request.amount, rows), options, request.visit,
                               request.context);
    default:
        return CST_BAD_ARGUMENT;
    }
}

cst_status cst_first_covers(const cst_text *text, cst_molecule both_strands, cst_cover_mode mode,
                            uint32_t amount, uint32_t max_rows, const cst_options *options,
                            cst_factor_visitor *visit, void *context)
{
    struct request request = {mode, amount, max_rows, options, visit, context};
    if (max_rows == 0)
        return CST_BAD_ARGUMENT;
    if (both_strands == CST_NO_NUCLEOTIDES)
        return answer(text, request);
    cst_text *both;
    cst_status status = text_with_other_strand(text, both_strands == CST_RNA, &both);
    if (status == CST_OK)
        status = answer(both, request);
    cst_text_free(both);
    return status;
}

cst_status cst_on_both_strands(const cst_text *text, cst_molecule molecule, cst_cover_mode mode,
                               uint32_t amount, const cst_options *options,
                               cst_factor_visitor *visit, void *context)
{
    if (molecule == CST_NO_NUCLEOTIDES)
        return CST_BAD_ARGUMENT;
    return cst_first_covers(text, molecule, mode, amount, CST_ALL_ROWS, options, visit, context);
}
