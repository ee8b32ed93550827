/* The repeats that lead a text's ranking: as many as it pays to find the occurrences of. */
#ifndef ANSWERS_CONTENDERS_H
#define ANSWERS_CONTENDERS_H

#include "answers/factors.h"

/* The order of cst_maximal_covers. A zeroed factor is outranked by every repeat. */
static inline bool outranks(cst_factor a, cst_factor b)
{
    if (a.coverage != b.coverage)
        return a.coverage > b.coverage;
    return a.length != b.length ? a.length < b.length : a.start < b.start;
}

struct contender {
    cst_factor factor;
    uint32_t telling; /* a prefix of this length has the same occurrences */
};

/*
 * Every occurrence of a repeat that outranks `floor` lies inside an occurrence of a contender, or
 * of its reverse complement if there are two strands.
 */
struct contenders {
    VECTOR(struct contender) list; /* best first */
    cst_factor floor;
};

/* Set `floor` and zero the rest. It rises if there are too many. Free the list either way. */
cst_status find_contenders(const cst_text *text, const cst_options *options,
                           struct contenders *contenders);

#endif
