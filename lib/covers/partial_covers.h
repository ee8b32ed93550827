/*
 * cst_partial_covers and cst_maximal_covers, limited to their first `max_rows` rows, of which there
 * must be at least one.
 */
#ifndef COVERS_PARTIAL_COVERS_H
#define COVERS_PARTIAL_COVERS_H

#include "cst.h"

cst_status first_partial_covers(const cst_text *text, uint32_t alpha, uint32_t max_rows,
                                const cst_options *options, cst_factor_visitor *visit,
                                void *context);
cst_status first_best_repeats(const cst_text *text, uint32_t max_rows, const cst_options *options,
                              cst_factor_visitor *visit, void *context);

#endif
