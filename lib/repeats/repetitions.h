/* What runs and squares share: a list of them, put in text order. */
#ifndef REPEATS_REPETITIONS_H
#define REPEATS_REPETITIONS_H

#include "base/memory.h"
#include "cst.h"

typedef VECTOR(cst_repetition) repetition_list;

/* Both return false if memory is short. */
bool add_repetitions(repetition_list *list, const cst_repetition *repetitions, size_t count);

/* A span has one least period and one half, so the start and the end order them all. */
bool sort_by_start_and_end(repetition_list *list);

#endif
