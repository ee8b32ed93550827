/* Patterns that are ready for searches: their needles, and an automaton once one has paid. */
#ifndef SEARCH_PATTERNS_H
#define SEARCH_PATTERNS_H

#include <pthread.h>

#include "scan/automaton.h"

struct cst_patterns {
    struct needles needles; /* these patterns hold a reference to the source */
    uint8_t *unpacked;      /* the needles' codes, if the source is only packed */

    /* The automaton is built by the first search that it pays for. */
    pthread_mutex_t building;
    struct automaton *_Atomic automaton;
    _Atomic uint64_t spent_on_indexes; /* by the searches that went without it */
    atomic_bool too_large;             /* the automaton would be, so only a forced scan builds it */
};

#endif
