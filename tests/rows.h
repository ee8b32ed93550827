/* Answers as flat lists of numbers, so that any two can be compared. */
#ifndef TESTS_ROWS_H
#define TESTS_ROWS_H

#include "failure.h"

typedef struct {
    uint32_t *items;
    size_t count, capacity;
    size_t enough; /* unless 0, the count from which it takes no more rows */
} rows;

/* Returns CST_STOPPED for the row that makes the list long enough, and else CST_OK. */
cst_status add_row(rows *list, size_t count, const uint32_t *cells);
#define ADD_ROW(list, ...)                                                                         \
    add_row(list, COUNT_OF(((const uint32_t[]){__VA_ARGS__})), (const uint32_t[]){__VA_ARGS__})

/* Empties both. */
void check_rows(const char *file, int line, rows *got, rows *wanted);
#define CHECK_ROWS(got, wanted) check_rows(__FILE__, __LINE__, got, wanted)

/* Visitors whose context is a list of rows; they add the fields in their order. */
cst_node_visitor add_node_row;
cst_factor_visitor add_factor_row;
cst_package_visitor add_package_row;
cst_repetition_visitor add_repetition_row;
cst_position_visitor add_position_row;
cst_overlap_visitor add_overlap_row;
cst_span_visitor add_span_row;
cst_span_block_visitor add_span_rows;
cst_array_visitor add_array_row;

#endif
