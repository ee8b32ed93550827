/* The search for patterns, as other answers need it. */
#ifndef SEARCH_SEARCH_H
#define SEARCH_SEARCH_H

#include "cst.h"

/* Does as cst_search, but never builds or asks an index. */
cst_status search_by_scan(const cst_text *text, const cst_patterns *patterns, cst_question question,
                          const cst_options *options, cst_result_visitor *visit, void *context);

#endif
