/* The steps of the definition in cst-arrays(1), by brute force. */
#ifndef CASES_ANSWERS_ARRAY_ORACLE_H
#define CASES_ANSWERS_ARRAY_ORACLE_H

#include "cases/answer.h"

enum {
    MOST_DEFINED = 6000
};

struct links {
    const uint32_t *symbols;
    uint32_t n, k;
    uint32_t least;              /* the length under which a span is dropped */
    cst_molecule molecule;       /* CST_NO_NUCLEOTIDES unless inversions are cut */
    uint32_t gaps[MOST_DEFINED]; /* of the link that starts at each position, or 0 */
};

struct span {
    uint32_t start, end, first_copy;
};

typedef struct {
    struct span *items;
    size_t count;
} span_list;

/* The gap of the link at i if it lies within the span, or else 0. */
static inline uint32_t gap_in(const struct links *s, struct span span, uint32_t i)
{
    return i + s->k <= span.end && i >= span.start + s->gaps[i] ? s->gaps[i] : 0;
}

/* The caller frees the items. */
span_list define_spans(struct links *s, uint32_t max_period);

struct span define_growth(const struct links *s, struct span span, uint32_t d, int64_t least,
                          int64_t most);

/* Whether a valley, after a link with this gap, is no place for a cut. */
bool is_alike_across(const struct links *s, struct span span, uint32_t position, uint32_t gap);

struct defined_label {
    uint32_t period, monomer; /* 0 if none holds */
    struct span core;         /* the whole span if it has none */
};

struct defined_label define_label(const struct links *s, struct span span);

/* Lists the places at which a span's strand changes, and returns their number. */
uint32_t define_inversions(const struct links *s, struct span span, uint32_t monomer,
                           uint32_t *cuts);

#endif
