/* Every quantity by its definition. Nothing here uses the library's algorithms. */
#ifndef UNIT_ORACLE_H
#define UNIT_ORACLE_H

#include "unit/check.h"

struct word {
    const char *letters;
    uint32_t n;
    char masked; /* or NUL */
    cst_text *text;
    uint16_t *common; /* (n + 1)^2 common prefixes, which stop at a masked letter */
};

void oracle_prepare(struct word *word);

static inline uint32_t common_prefix(const struct word *word, uint32_t i, uint32_t j)
{
    return word->common[(size_t)i * (word->n + 1) + j];
}

struct facts {
    uint32_t first, last, length;
    uint32_t occurrences, overlaps, coverage, seed_coverage;
    uint32_t left_overhang, right_overhang;
    uint32_t kind; /* 0 for an implicit node */
};

/* Of the factor at `start`, which holds no masked letter. */
struct facts facts_of(const struct word *word, uint32_t start, uint32_t length);

typedef VECTOR(struct facts) fact_list;

/* Each distinct factor, by length and then start. The caller frees them. */
fact_list all_factors(const struct word *word);

bool is_leftmost(const struct word *word, uint32_t start, uint32_t length);
uint32_t period_of(const struct word *word, uint32_t start, uint32_t end);

/* The shortest of the factors with a length in [min, max] that reach alpha, as rows. */
void add_shortest(rows *list, const fact_list *factors, uint32_t alpha, bool with_overhangs,
                  cst_options bounds);

static inline bool in_bounds(cst_options bounds, uint32_t length)
{
    return length >= bounds.min_length && (!bounds.max_length || length <= bounds.max_length);
}

#endif
