/*
 * What is left of a contender once some positions are taken. A *remnant* is a part of it that is
 * wholly free in at least two of its occurrences, and is counted at those. If ABCD occurs three
 * times, and the D of one occurrence and the A of another are taken, then ABC has two occurrences
 * left, BCD two, and BC all three.
 *
 * A part may also occur outside this contender, and those occurrences are missed here. But the part
 * then grows into another repeat that has them all. If the part outranks the floor, so does that
 * repeat, and it is a contender too. So above the floor, the best remnant of all contenders is the
 * best repeat of the free positions.
 */
#ifndef COVERS_RANKING_REMNANTS_H
#define COVERS_RANKING_REMNANTS_H

#include "covers/ranking/outlooks.h"

struct remnant {
    cst_factor factor; /* of length 0 if only its coverage is known, and that only as a bound */
    uint32_t offset;   /* in the contender */
};

struct remnant_search {
    const cst_text *text;
    const struct contenders *contenders;
    const struct taken *taken;
    uint32_t min_length;
    struct outlooks outlooks;

    int64_t effort_left;     /* in spans looked at; the caller may set it at any time */
    int64_t spans_to_survey; /* to be found, beyond one for each occurrence, before the next */
    VECTOR(struct free_span) spans;
    VECTOR(struct shape) shapes;
    uint32_vector offsets;
};

/* Prepares to search what `taken` leaves of the contenders. Free the search even if it fails. */
bool remnant_search_open(struct remnant_search *search, const cst_text *text,
                         const struct contenders *contenders, const struct taken *taken,
                         uint32_t min_length);

/*
 * Finds the best remnant, whose coverage is 0 if there is none. If that is less than `to_beat`, it
 * may give only a bound that is less too. Returns CST_STOPPED if the effort is spent.
 */
cst_status find_best_remnant(struct remnant_search *search, const struct contender *contender,
                             uint32_t to_beat, struct remnant *best);

void remnant_search_free(struct remnant_search *search);

#endif
