/* What runs and squares share: a list of them, put in text order. */
#ifndef REPEATS_REPETITIONS_H
#define REPEATS_REPETITIONS_H

#include "periods/run_search.h"

/* Appends to a list. */
bool add_repetitions(repetition_list *list, const cst_repetition *repetitions, size_t count);

/* Puts a list in text order. A span has one least period and one half, so no two compare equal. */
bool sort_by_start_and_end(repetition_list *list);

#endif
