/*
 * Skips the text where none of a few anchors can start, 16 positions at a time. It tests the
 * first symbols of each. The compiler's vectors serve any processor.
 */
#ifndef SCAN_FILTER_H
#define SCAN_FILTER_H

#include "base/bits.h"

enum {
    MAX_FILTERED = 6, /* beyond that the automaton alone is faster */
    TESTED_SYMBOLS = 6,
    LANES = 16
};

typedef uint8_t lanes __attribute__((vector_size(LANES)));

/* A byte matches if its `cared` bits are `value`. So one test serves both cases, and T and U. */
struct symbol_test {
    lanes cared, value;
};

struct filter {
    unsigned count; /* of anchors; 0 if there are too many */
    struct symbol_test tests[MAX_FILTERED][TESTED_SYMBOLS];
};

/* Returns the first position from `at` on where an anchor may start, or else one close to `end`. */
static inline uint32_t skip_to_candidate(const struct filter *filter, const uint8_t *bytes,
                                         uint32_t at, uint32_t end)
{
    for (; end - at >= LANES + TESTED_SYMBOLS; at += LANES) {
        lanes text[TESTED_SYMBOLS];
        lanes any = {0};
        for (unsigned k = 0; k < TESTED_SYMBOLS; k++)
            memcpy(&text[k], bytes + at + k, LANES);
        for (unsigned anchor = 0; anchor < filter->count; anchor++) {
            const struct symbol_test *tests = filter->tests[anchor];
            lanes differences = {0};
            for (unsigned k = 0; k < TESTED_SYMBOLS; k++)
                differences |= (text[k] & tests[k].cared) ^ tests[k].value;
            any |= (lanes)(differences == 0);
        }
        uint64_t low = load_limb((const uint8_t *)&any);
        uint64_t high = load_limb((const uint8_t *)&any + 8);
        if (low | high)
            return at + (low ? lowest_bit(low) : 64 + lowest_bit(high)) / 8;
    }
    return at;
}

#endif
