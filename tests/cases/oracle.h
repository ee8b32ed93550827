/* The quantities of a short word, by their definitions. None uses the library's algorithms. */
#ifndef CASES_ORACLE_H
#define CASES_ORACLE_H

#include "cases/word.h"
#include "rows.h"

struct oracle {
    uint32_t *symbols;
    uint32_t n;
    uint16_t *common; /* (n + 1)^2 common prefixes, which end at a barrier */
};

/* Of the word, or of both its strands unless that is CST_NO_NUCLEOTIDES. */
struct oracle open_oracle(struct word word, cst_molecule both_strands);
void oracle_free(struct oracle *oracle);

/* Finds the common prefixes again, after a change of the symbols. */
void update_oracle(struct oracle *oracle);

static inline uint32_t common_prefix(const struct oracle *oracle, uint32_t i, uint32_t j)
{
    return oracle->common[(size_t)i * (oracle->n + 1) + j];
}

/* Returns the length up to which the factors at `start` occur further left too. */
uint32_t seen_before(const struct oracle *oracle, uint32_t start);

/* Returns the length up to which the factors at `start` are repeats. */
uint32_t longest_repeat(const struct oracle *oracle, uint32_t start);

uint32_t period_of(const struct oracle *oracle, uint32_t start, uint32_t end);

struct facts {
    uint32_t first, last, length;
    uint32_t occurrences, overlaps, coverage;
    uint32_t kind; /* 0 for an implicit node */
};

/* Of the factor at `start`, which holds no barrier. */
struct facts facts_of(const struct oracle *oracle, uint32_t start, uint32_t length);

/* Adds the row of a cst_factor. */
void add_facts(rows *list, struct facts facts);

struct fact_list {
    struct facts *items;
    size_t count;
};

/* Each distinct factor with a length in the bounds, by length and start. The caller frees them. */
struct fact_list all_factors(const struct oracle *oracle, cst_options bounds);

/* Adds the first `max_rows` of the shortest factors that cover at least `alpha` positions. */
void add_shortest(rows *list, struct fact_list factors, uint32_t alpha, uint32_t max_rows);

/* Adds each distinct square, as a cst_repetition. */
void add_squares(rows *list, const struct oracle *oracle);

/* Adds each run, as a cst_repetition. */
void add_runs(rows *list, const struct oracle *oracle);

static inline bool in_bounds(cst_options bounds, uint32_t length)
{
    return length >= bounds.min_length && (!bounds.max_length || length <= bounds.max_length);
}

#endif
