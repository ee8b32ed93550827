/* Short strains and satellites, which force the shortcuts that the buckets take on near copies. */
#ifndef UNIT_NEAR_COPIES_H
#define UNIT_NEAR_COPIES_H

#include "unit/oracle.h"
#include "unit/words.h"

/*
 * Copies of one string, each made from an earlier one with a change in about so many letters. They
 * stand side by side, or with `border` between them unless that is NUL.
 */
void write_near_copies(char *letters, size_t n, char border, size_t letters_per_change,
                       uint64_t *random);

typedef void bounded_check(const struct word *word, cst_options bounds);

/*
 * Checks such words, as one record or as joined records and with masks or without, under tiny
 * tunings and with seeded bounds and threads. Fails unless every way to sort has been taken.
 */
void for_near_copies(bounded_check *check, unsigned count, size_t max_length);

#endif
