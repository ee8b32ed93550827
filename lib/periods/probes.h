/*
 * The runs of long periods, and those that matter to an answer about long factors. Real text has
 * few of either kind, and they are found several times as fast as by Lyndon roots.
 */
#ifndef PERIODS_PROBES_H
#define PERIODS_PROBES_H

#include "periods/run_search.h"

enum {
    PROBE_LENGTH = 8
};

/* The runs of a least period in which at least so many symbols recur one period later. */
struct wanted_runs {
    uint32_t least_period, least_match; /* one of them is PROBE_LENGTH or more */
};

/*
 * Gives those runs to the search's sink, as one list. Returns CST_STOPPED, and gives none, if the
 * text is too periodic for this way to pay.
 */
cst_status search_by_probes(const struct run_search *search, struct wanted_runs wanted,
                            unsigned list, unsigned threads);

#endif
