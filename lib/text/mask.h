/*
 * Finds masked symbols 64 at a time. A mask is usually a few ranges of bytes, such as N and a to z,
 * and a test against a range vectorizes where a look-up of each symbol does not.
 */
#ifndef TEXT_MASK_H
#define TEXT_MASK_H

#include "text/symbols.h"

enum {
    MAX_MASK_RANGES = 8
};

struct mask {
    const uint64_t *codes;           /* a bit for each */
    unsigned range_count;            /* over MAX_MASK_RANGES if the ranges do not serve */
    uint8_t least[MAX_MASK_RANGES];  /* the first code of each range */
    uint8_t spread[MAX_MASK_RANGES]; /* its last code, less the first */
};

struct mask prepare_mask(const uint64_t *codes, const struct string *string);

/* Returns a bit for each of up to 64 positions from `first` on, set where the symbol is masked. */
uint64_t masked_from(const struct mask *mask, const struct string *string, uint32_t first);

uint32_t count_masked(const uint64_t *codes, const struct symbols *symbols);

#endif
