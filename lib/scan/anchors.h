/*
 * The part of a needle that the automaton looks for. That is all of a plain needle. An IUPAC needle
 * may stand for very many strings, so its anchor is the most telling part that stands for few.
 */
#ifndef SCAN_ANCHORS_H
#define SCAN_ANCHORS_H

#include "scan/needles.h"

enum {
    MAX_VARIANTS = 64
};

struct range anchor_of(const struct needles *needles, const struct needle *needle);

#endif
