/* All runs of a text, in linear time and with no suffix array, searched in parts. */
#ifndef PERIODS_RUNS_H
#define PERIODS_RUNS_H

#include "periods/run_search.h"

/* Cuts a long text into parts, the same for any number of threads. That slows periodic text. */
void divide_run_search(struct run_search *search);

unsigned count_run_lists(const struct run_search *search);

/* CST_TOO_LONG if a suffix array could not serve the text, and its parts match far too much. */
cst_status search_runs(struct run_search *search, unsigned threads);

/* One of the SYMBOL_ORDERS tasks of a search, which is its context, that was not divided. */
task_runner search_one_order;

#endif
