/* --patterns-at: a record's patterns are its factors at the intervals that name it. */
#ifndef QUERIES_INTERVAL_PATTERNS_H
#define QUERIES_INTERVAL_PATTERNS_H

#include "queries/pattern_set.h"

/*
 * Sees each record in turn, and writes a message if an earlier one of its name had another factor
 * at one of its intervals.
 */
void check_factors(struct interval_list *list, const cst_text *text, cst_span span,
                   const char *name, struct message *message);

/*
 * Makes patterns of the intervals in the table's subject. The caller frees the set. A fault in the
 * rows ends the tool.
 */
cst_status prepare_intervals(const struct interval_list *list, struct table *table,
                             struct pattern_set *set);

/* Ends the tool, after the last record, if some interval's record never came. */
void refuse_unknown_records(const struct interval_list *list, struct table *table);

#endif
