/* A search for runs: the text, where its runs go, and what its parts share. */
#ifndef PERIODS_RUN_SEARCH_H
#define PERIODS_RUN_SEARCH_H

#include "base/threads.h"
#include "text/barriers.h"

typedef VECTOR(cst_repetition) repetition_list;

/* Each run is found under exactly one of two orders of the symbols, which can be searched apart. */
enum {
    SYMBOL_ORDERS = 2
};

/*
 * Some runs, in no particular order. They belong to one of several lists, each of which is filled
 * by one thread, and ends with the batch that is last.
 */
struct run_batch {
    unsigned list;
    const cst_repetition *runs;
    size_t count;
    bool is_last;
    const struct window *window; /* that holds those of under 16 symbols, or NULL */
};

/* Takes a batch. False if memory is short. */
typedef bool run_sink(void *context, const struct run_batch *batch);

struct run_search {
    const struct symbols *symbols;
    const struct position_set *barriers;
    const struct tuning *tuning;
    run_sink *sink;
    void *context;

    uint32_t part_size; /* 0 for one part */
    struct seam *seams; /* for each part and order */
};

/*
 * Whether no shorter period divides that of the square at `start`. It is enough to try the
 * quotients by primes.
 */
static inline bool is_least_period(const struct symbols *symbols, uint32_t start, uint32_t period)
{
    uint32_t unfactored = period;
    for (uint32_t factor = 2; unfactored > 1; factor++) {
        if ((uint64_t)factor * factor > unfactored)
            factor = unfactored;
        if (unfactored % factor != 0)
            continue;
        if (match_symbols_forward(symbols, start, start + period / factor, period) == period)
            return false;
        while (unfactored % factor == 0)
            unfactored /= factor;
    }
    return true;
}

#endif
