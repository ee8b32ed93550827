/*
 * Sorts each record's BED rows. Its windows may come from several threads, so this is done at the
 * output, by the thread whose turn it is.
 */
#ifndef OUTPUT_BED_ORDER_H
#define OUTPUT_BED_ORDER_H

#include "sinks/sink.h"

/* Stands before each line in a table's buffer. */
struct bed_key {
    uint64_t record;
    uint32_t start, end; /* in a collection, its positions */
    uint32_t size;       /* of the line */
    bool is_in_order;    /* no later row comes before it */
};

struct held_row {
    uint32_t start, end;
    size_t offset; /* of its line, which keeps rows of one span in their order */
};

/* Starts zeroed. */
struct bed_order {
    uint64_t held_record;
    LIST(struct held_row) held;
    struct buffer held_lines, sorted;
};

/* Takes whole rows, and writes those of the records that are complete. */
void take_bed_rows(struct bed_order *order, struct sink *sink, const char *rows, size_t size);

/* Writes the rows that still wait, as the last record has ended. */
void release_bed_rows(struct bed_order *order, struct sink *sink);
void bed_order_free(struct bed_order *order);

#endif
