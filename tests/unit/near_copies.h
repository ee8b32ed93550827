/* Short strains and satellites, which force the shortcuts that the buckets take on near copies. */
#ifndef UNIT_NEAR_COPIES_H
#define UNIT_NEAR_COPIES_H

#include "unit/words.h"

/*
 * Copies of one string, each made from an earlier one with a change in about so many letters. They
 * stand side by side, or with `border` between them unless that is NUL.
 */
void write_near_copies(char *letters, size_t n, char border, size_t letters_per_change,
                       uint64_t *random);

#endif
