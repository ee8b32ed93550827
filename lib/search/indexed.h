/* What an index knows of a pattern, given in its text's codes by translate_needle. */
#ifndef SEARCH_INDEXED_H
#define SEARCH_INDEXED_H

#include "base/memory.h"
#include "index/index.h"

/* Finds a pattern's counts and its first and last occurrences. The overhangs are left out. */
cst_status look_up_codes(const cst_index *index, const struct string *codes, cst_match *match,
                         uint32_t *last_start);

/* Adds the overhangs and the seed coverage to the match of a pattern that occurs. */
cst_status add_overhangs(const cst_text *text, uint32_t length, uint32_t last_start,
                         cst_match *match);

/* Visits the occurrences in text order. */
cst_status locate_codes(const cst_index *index, const struct string *codes,
                        cst_position_visitor *visit, void *context);

/* Counts the overlapping pairs, and lists them unless `visit` is NULL. */
cst_status find_overlaps(const cst_index *index, const struct string *codes, uint32_t max_gap,
                         uint32_t *pairs, cst_overlap_visitor *visit, void *context);

#endif
