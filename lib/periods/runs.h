#ifndef PERIODS_RUNS_H
#define PERIODS_RUNS_H

#include "text/barriers.h"

/* Each run is found under exactly one of two orders of the symbols, which can be searched apart. */
enum {
    SYMBOL_ORDERS = 2
};

/* Takes a batch of runs, in no particular order. False if memory is short. */
typedef bool run_sink(void *context, const cst_repetition *runs, size_t count);

/* Takes linear time and needs no suffix array. False if memory is short. */
bool find_runs(const struct string *string, const struct barriers *barriers, unsigned symbol_order,
               run_sink *sink, void *context);

#endif
