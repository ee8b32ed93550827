/*
 * Karp and Rabin's search, for many needles in a short text. Its table takes a few bytes a needle,
 * and nothing of it is translated for a text. A needle's anchor is here its longest prefix whose
 * length is a power of 2, so a text is read once for each such length.
 */
#ifndef SCAN_FINGERPRINTS_H
#define SCAN_FINGERPRINTS_H

#include "scan/scan.h"

struct fingerprints;

/* Returns the table of plain needles, which the caller frees; or NULL. */
struct fingerprints *fingerprints_new(const struct needles *needles);

/* Does as scan_text, with no automaton. Each symbol that it compares counts as an occurrence. */
cst_status match_fingerprints(const struct fingerprints *table, const struct scan_request *request,
                              struct tallies *tallies);

#endif
