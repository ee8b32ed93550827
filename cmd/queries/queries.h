/* The work of ovocc and cst-query: every pattern against the index of every record. */
#ifndef QUERIES_QUERIES_H
#define QUERIES_QUERIES_H

#include "output/table.h"

#define QUERY_COLUMNS "query\tpattern"

struct query {
    struct table *table;
    const cst_index *index;
    const cst_text *pattern;
    uint32_t length;
    uint64_t number;
};

/* Writes QUERY_COLUMNS and ends the row. */
cst_status end_query_row(const struct query *query);

typedef cst_status query_answerer(struct query *query);

void run_queries(const struct settings *settings, const char *columns, query_answerer *answer);

#endif
