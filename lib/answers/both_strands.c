/* The partial covers of a text that is joined with its reverse complement. */
#include "text/copies.h"

static cst_status answer(const cst_text *both, cst_cover_mode mode, uint32_t amount,
                         const cst_options *options, cst_factor_visitor *visit, void *context)
{
    switch (mode) {
    case CST_BEST_BY_LENGTH:
        return cst_best_by_length(both, options, visit, context);
    case CST_FRONTIER:
        return cst_frontier(both, options, visit, context);
    case CST_MAXIMAL_COVERS:
        return cst_maximal_covers(both, options, visit, context);
    case CST_PARTIAL_COVERS:
        return cst_partial_covers(both, amount, options, visit, context);
    case CST_TOP_REPEATS:
        return cst_top_repeats(both, amount, options, visit, context);
    default:
        return CST_BAD_ARGUMENT;
    }
}

cst_status cst_on_both_strands(const cst_text *text, cst_molecule molecule, cst_cover_mode mode,
                               uint32_t amount, const cst_options *options,
                               cst_factor_visitor *visit, void *context)
{
    if (molecule == CST_NO_NUCLEOTIDES)
        return CST_BAD_ARGUMENT;
    if (is_long(text))
        return CST_TOO_LONG;
    cst_text *both;
    cst_status status =
        text_both_strands(text, molecule == CST_RNA, threads_for(text, options), &both);
    if (status == CST_OK)
        status = answer(both, mode, amount, options, visit, context);
    cst_text_free(both);
    return status;
}
