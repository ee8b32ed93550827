/* The occurrences of all needles, from one reading of a text. */
#ifndef SCAN_SCAN_H
#define SCAN_SCAN_H

#include "scan/automaton.h"
#include "scan/tally.h"

struct scan_request {
    const cst_text *text;
    const struct needles *needles;
    const struct automaton *automaton; /* of the needles */
    cst_question question;
    unsigned threads;
    uint64_t most_occurrences;
};

/*
 * Tallies the occurrences, or returns CST_STOPPED if there are more than the request allows. The
 * tallies start zeroed; free them either way.
 */
cst_status scan_text(const struct scan_request *request, struct tallies *tallies);

/* Returns the fingerprints of plain needles, which the caller frees; or NULL. */
struct fingerprints *fingerprints_new(const struct needles *needles);

/*
 * Does as scan_text, with no automaton. Each symbol that it compares counts as an occurrence.
 * `*steps` are all the symbols that it has read.
 */
cst_status match_fingerprints(const struct fingerprints *table, const struct scan_request *request,
                              struct tallies *tallies, uint64_t *steps);

#endif
