/* The work of ovocc and cst-query: every pattern, or each record's intervals, in every subject. */
#ifndef QUERIES_QUERIES_H
#define QUERIES_QUERIES_H

#include "output/table.h"

/* A pattern on one strand. */
struct query {
    struct table *table;
    const cst_text *source;
    cst_span span;
    uint32_t length;
    uint64_t number;
    const char *name; /* a cell: with --names, its name or else its number */
    size_t name_size;
    bool reverse;
};

/* Writes the rows of one result. */
typedef cst_status result_writer(const struct query *query, const cst_result *result);

/*
 * Asks a question about every pattern in all of the input. `columns` are the tool's own, each with
 * a tab after it.
 */
void run_queries(const struct settings *settings, const char *columns, cst_question question,
                 result_writer *write);

/* Writes the columns about the query, and ends the row. */
cst_status end_query_row(const struct query *query);

/* Writes a BED row in place of the table's. `coverage` is 0 if that has none. */
cst_status put_query_as_bed(const struct query *query, cst_span span, uint32_t coverage);

#endif
