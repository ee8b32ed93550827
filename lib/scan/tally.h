/* Every answer about a needle follows from its occurrences in order, in constant memory. */
#ifndef SCAN_TALLY_H
#define SCAN_TALLY_H

#include "base/hash_table.h"
#include "cst.h"

/* Starts zeroed. Free `starts`. */
struct tally {
    uint32_t needle;
    cst_match match; /* without overhangs */
    uint32_t last_start;
    uint32_t disjoint, disjoint_end;
    uint32_t pairs;
    uint32_vector starts;

    /* For a needle that is longer than its anchor: the last place at which it was compared. */
    struct {
        uint32_t start, distance; /* from the place before */
        uint32_t periodic_end;    /* the text repeats at that distance from `start` up to here */
        uint32_t bases_end;       /* and holds only bases up to here */
        bool made, matched;
    } comparison;
};

/* Counts a needle's next occurrence, which must not start before the last. */
static inline bool add_occurrence(struct tally *tally, const cst_question *question, uint32_t start,
                                  uint32_t length)
{
    uint32_t last = tally->last_start;
    uint32_t gap = start - last;
    bool is_first = tally->match.occurrences == 0;
    bool overlaps = !is_first && gap < length;
    assert(is_first || start >= last);
    tally->match.occurrences++;
    tally->last_start = start;
    tally->match.start = is_first ? start : tally->match.start;
    tally->match.overlaps += overlaps ? 1 : 0;
    tally->match.coverage += overlaps ? gap : length;
    if (start >= tally->disjoint_end) {
        tally->disjoint++;
        tally->disjoint_end = start + length;
    }
    bool is_pair = (question->all_gaps ? !is_first : overlaps) && gap >= question->min_gap &&
                   gap <= question->max_gap;
    tally->pairs += is_pair ? 1 : 0;
    if (question->wanted & CST_WANT_PAIRS)
        return !is_pair || (PUSH(&tally->starts, last) && PUSH(&tally->starts, start));
    return !(question->wanted & CST_WANT_STARTS) || PUSH(&tally->starts, start);
}

/* The tallies of the needles that a text has shown, which in a read are few of many. */
struct tallies {
    VECTOR(struct tally) list;
    struct hash_table places; /* of each needle in the list */
};

/* Returns a needle's tally, which is added if need be; or NULL if memory is short. */
struct tally *tally_of(struct tallies *tallies, uint32_t needle);

/* Sorts the list by needle. After this, tally_of may not be called. */
void sort_tallies(struct tallies *tallies);

/* Leaves them zeroed. */
void tallies_free(struct tallies *tallies);

#endif
