/*
 * The runs that matter to an answer about factors of `least` symbols or more: those in which so
 * many symbols recur one period later. A genome has hundreds of times fewer of them than of all
 * runs, and they are found several times as fast.
 */
#ifndef PERIODS_PROBES_H
#define PERIODS_PROBES_H

#include "periods/run_search.h"

enum {
    PROBE_LENGTH = 8
};

/*
 * Gives those runs to the search's sink, as its first list. The text must be packed, and
 * `least` at least PROBE_LENGTH. Returns CST_STOPPED, and gives none, if the text is too periodic
 * for this way to pay.
 */
cst_status search_by_probes(const struct run_search *search, uint32_t least, unsigned threads);

#endif
