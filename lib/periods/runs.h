/* All runs of a text, in linear time and with no suffix array, searched in parts. */
#ifndef PERIODS_RUNS_H
#define PERIODS_RUNS_H

#include "base/threads.h"
#include "text/barriers.h"

/* Each run is found under exactly one of two orders of the symbols, which can be searched apart. */
enum {
    SYMBOL_ORDERS = 2
};

/*
 * Takes a batch of runs, in no particular order. They belong to one of several lists, each of which
 * is filled by one thread, and ends with the batch that is `last`. False if memory is short.
 */
typedef bool run_sink(void *context, unsigned list, const cst_repetition *runs, size_t count,
                      bool last);

/* Set the first five fields and zero the rest. */
struct run_search {
    const struct string *string;
    const struct position_set *barriers;
    const struct tuning *tuning;
    run_sink *sink;
    void *context;

    uint32_t part_size; /* 0 for one part */
    struct seam *seams;
    _Atomic uint64_t far_symbols; /* compared beyond the part that asked */
};

/* Cuts a long text into parts, the same for any number of threads. That slows periodic text. */
void divide_run_search(struct run_search *search);

unsigned count_run_lists(const struct run_search *search);

/* CST_TOO_LONG if a suffix array could not serve the text, and its parts match far too much. */
cst_status search_runs(struct run_search *search, unsigned threads);

/* One of the SYMBOL_ORDERS tasks of a search, which is its context, that was not divided. */
task_runner search_one_order;

#endif
