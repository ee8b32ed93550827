/* Numbers on the command line. They are kept as digits, so that rounding is exact. */
#ifndef OPTIONS_NUMBERS_H
#define OPTIONS_NUMBERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct decimal {
    const char *digits; /* with at most one point among them */
    size_t size;
};

/* Reads a decimal from the start of `text`. Returns what follows it, or NULL if there is none. */
const char *scan_decimal(const char *text, struct decimal *decimal);

/*
 * Returns decimal * factor / 10^shift, rounded up, and at most UINT32_MAX. Unless `exact` is NULL,
 * it tells whether nothing was rounded.
 */
uint32_t scale_decimal(struct decimal decimal, uint32_t factor, unsigned shift, bool *exact);

/* Does the same with no bound, for a decimal of at most 100. */
uint64_t scale_widely(struct decimal decimal, uint64_t factor, unsigned shift, bool *exact);

/* Whether all of `text` is a whole number, such as 150, 10k or 2.5M. At most UINT32_MAX is kept. */
bool scan_size(const char *text, uint32_t *size);

/* A number, or a percentage of some total. Zeroed, it is not set, and comes to 0. */
struct amount {
    uint32_t number;
    struct decimal percent;
};

/* Returns what an amount comes to, rounded up. */
uint32_t amount_of(struct amount amount, uint64_t total);

#endif
