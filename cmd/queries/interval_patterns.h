/* --patterns-at: a record's patterns are its factors at the intervals that name it. */
#ifndef QUERIES_INTERVAL_PATTERNS_H
#define QUERIES_INTERVAL_PATTERNS_H

#include "queries/pattern_set.h"

/* For each record in turn. Writes a message if an earlier one of its name had another factor. */
void check_factors(struct interval_list *list, const cst_text *text, const struct part *part,
                   char *message);

/* For the table's subject. The caller frees the set. A fault in the rows ends the tool. */
cst_status prepare_intervals(const struct interval_list *list, struct table *table,
                             struct pattern_set *set);

/* After the last record. */
void refuse_unknown_records(const struct interval_list *list, struct table *table);

#endif
