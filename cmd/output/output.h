/*
 * What the tables of all threads share: a sink, a header, and the order in which they write.
 * Batches are analysed side by side, and take turns at the sink in the order of their numbers.
 */
#ifndef OUTPUT_OUTPUT_H
#define OUTPUT_OUTPUT_H

#include <pthread.h>

#include "options/settings.h"
#include "sinks/sink.h"

enum {
    FULL_BUFFER = 1 << 20
};

/* Stands before each BED line in a table's buffer. */
struct bed_key {
    uint64_t record;
    uint32_t start, end; /* in a collection, its positions */
    uint32_t size;       /* of the line */
    bool is_in_order;    /* no later row comes before it */
};

/* Takes whole rows in their order, in place of the sink. */
typedef void row_taker(void *context, const void *rows, size_t size);

struct output {
    pthread_mutex_t lock;
    pthread_cond_t turn_ended;
    uint64_t turn;

    /* These belong to the batch whose turn it is. */
    struct sink *sink;
    struct buffer header; /* until it is written */
    row_taker *take;      /* may be set before the first row */
    void *context;
    bool is_bed;
    uint64_t held_record; /* whose BED rows wait for its end */
    LIST(struct held_row) held;
    struct buffer held_lines, sorted;
};

/* `columns` are those after `end`, or NULL if the output is no table. */
void output_open(struct output *output, struct sink *sink, const struct settings *settings,
                 const char *columns);

/* Returns at once if it is this batch's turn already. */
void await_turn(struct output *output, uint64_t batch);
void end_turn(struct output *output);

/*
 * Waits for a batch's turn, and writes whole rows of it. All rows pass here, on the thread that
 * made them, so work on them that needs no order belongs before the wait.
 */
void output_write(struct output *output, uint64_t batch, const void *rows, size_t size);

/* Writes the BED rows that still wait, as the last record has ended. */
void release_bed_rows(struct output *output);

/* Writes the header if no row has, and frees the output. The sink stays open. */
void output_close(struct output *output);

#endif
