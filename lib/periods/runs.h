/* The runs of a text, in linear time and with no suffix array, searched in parts. */
#ifndef PERIODS_RUNS_H
#define PERIODS_RUNS_H

#include "periods/run_search.h"

/* Cuts a large text into parts, the same for any number of threads. That slows periodic text. */
void divide_run_search(struct run_search *search);

/*
 * Returns how many lists the sink gets: one for each part and order, and one more for each order,
 * of the runs whose roots cross from part to part.
 */
unsigned count_run_lists(const struct run_search *search);

/*
 * Gives the sink the runs in which `least` symbols or more recur one period later, and perhaps the
 * others. `*way` says how, for a report.
 */
cst_status search_runs(struct run_search *search, uint32_t least, unsigned threads,
                       const char **way);

/*
 * Runs one of the SYMBOL_ORDERS tasks of a search that was not divided. The search is its context.
 */
task_runner search_one_order;

#endif
