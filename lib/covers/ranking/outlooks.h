/*
 * A quick bound on what is left of a contender.
 *
 * In a satellite each start belongs to dozens of nested contenders, and to look at the taken
 * positions for each of them would cost several trees. So a start keeps its *outlook*: where its
 * first free span begins and ends, and where the second begins. That bounds its longest free
 * span in a contender of any length, and the outlooks of a contender lie side by side, for vector
 * code. Positions never become free again, so an old outlook still gives a bound.
 *
 * Two spans say little of a contender that is split into dozens, as one of many units of a young
 * satellite is. For those, a *survey* has the longest free span that touches each block of the
 * text.
 */
#ifndef COVERS_RANKING_OUTLOOKS_H
#define COVERS_RANKING_OUTLOOKS_H

#include "covers/ranking/contenders.h"
#include "covers/ranking/taken.h"

enum {
    HORIZON = INT16_MAX /* outlooks say nothing of longer contenders */
};

/* Arrays beside the contenders' starts. Zeros stand for an occurrence that is all free. */
struct outlooks {
    int16_t *first_begins;               /* counted from the start */
    int16_t *first_ends, *second_begins; /* counted back from the horizon */
    uint16_t *versions;                  /* of the taken positions that they were made from */
    int16_t *survey; /* by block; counted back from the horizon, which stands for any length */
};

/* Makes outlooks that are all free. Free `first_begins` even if it fails. */
bool outlooks_open(struct outlooks *outlooks, size_t starts, uint64_t positions);

/* Bounds the sum, over the occurrences, of the longest free span that has min_length symbols. */
uint64_t bound_by_outlooks(const struct outlooks *outlooks, const struct contender *contender,
                           uint32_t min_length);

/* Brings the outlooks of a contender up to date, and returns how many were not. */
uint32_t renew_outlooks(struct outlooks *outlooks, const struct contender *contender,
                        const struct stored_start *all_starts, const struct taken *taken);

/* Does as bound_by_outlooks by the survey. It gives up with UINT64_MAX once it reaches `to_beat`.
 */
uint64_t bound_by_survey(const struct outlooks *outlooks, const struct contender *contender,
                         const struct stored_start *all_starts, uint32_t to_beat);

/* Brings the survey up to date, and returns the steps that this took. */
uint64_t renew_survey(struct outlooks *outlooks, const struct taken *taken);

#endif
