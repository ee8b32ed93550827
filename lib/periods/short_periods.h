/* The runs of the shortest periods, which are nearly all runs of any real text. */
#ifndef PERIODS_SHORT_PERIODS_H
#define PERIODS_SHORT_PERIODS_H

#include "periods/run_search.h"

enum {
    SHORT_PERIODS = 16
};

/*
 * Gives the sink, as one list, the runs of up to that period whose second period starts in a part.
 * False if memory is short.
 */
bool find_short_periods(const struct run_search *search, struct range part, unsigned list);

#endif
