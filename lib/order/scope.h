/*
 * The *scope* of an answer is the repeats that it looks at. The narrower it is, the fewer suffixes
 * are sorted, and the less far.
 *
 * A walk gives every suffix that starts with a repeat in the scope, and these stand in order, with
 * true lcps, as far as such repeats go. Beyond the scope it may spare itself the work:
 *
 *   - A suffix that starts with no such repeat may be left out.
 *   - An lcp under min_length may be too small, unless `exact_parents` is set.
 *   - Suffixes that share more than max_length symbols may come in any order, and their lcps are
 *     only sure to be over max_length.
 *   - If only maximal repeats are wanted, suffixes that share a factor and all follow one symbol
 *     may come in any order too, with lcps of at least that factor's length.
 *   - So may fewer than min_count neighbours that share a factor.
 *
 * No lcp of min_length or more is too great. A smaller one may cross a barrier.
 *
 * So a sweep gives every node in the scope with all its fields right, but for a parent_length under
 * min_length. It may also give nodes outside the scope, whose counts may be wrong. An answer
 * ignores those by their length and count, and by their kind if it wants only maximal repeats.
 */
#ifndef ORDER_SCOPE_H
#define ORDER_SCOPE_H

#include <stdbool.h>
#include <stdint.h>

/* A zeroed scope holds every node but the leaves. */
struct scope {
    bool leaves;
    bool only_maximal; /* the repeats whose occurrences do not all follow one symbol */

    /* An edge is in the scope where it has these lengths. 0 is no bound. */
    uint32_t min_length, max_length;

    uint32_t min_count; /* of a repeat's occurrences */

    /* Or NULL. It may rise during a walk. A repeat that covers less is as one under min_count. */
    const _Atomic uint32_t *least_coverage;

    /* The parent_length of a node in the scope must be right even if it is under min_length. */
    bool exact_parents;
};

/* Returns the length below which lcps, marks and whole suffixes can be ignored. */
static inline uint32_t least_relevant_length(struct scope scope)
{
    return scope.exact_parents ? 0 : scope.min_length;
}

#endif
