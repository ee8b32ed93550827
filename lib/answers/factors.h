/* What the searches for partial covers and partial seeds share: length bounds, and ties. */
#ifndef ANSWERS_FACTORS_H
#define ANSWERS_FACTORS_H

#include <stdatomic.h>

#include "text/text.h"
#include "tree/plan.h"

/* Inclusive, and empty if min > max. */
struct lengths {
    uint32_t min, max;
};

static inline struct lengths allowed_lengths(const cst_options *options)
{
    return (struct lengths){options ? MAX(options->min_length, 1) : 1,
                            options && options->max_length ? options->max_length : UINT32_MAX};
}

static inline struct scope scope_of(struct lengths lengths)
{
    return (struct scope){.min_length = lengths.min,
                          .max_length = lengths.max == UINT32_MAX ? 0 : lengths.max};
}

/*
 * The scope that holds the repeats of the greatest coverage. A repeat that can grow by a symbol and
 * keep its occurrences then covers more, so they are maximal, unless their length is bounded.
 */
static inline struct scope scope_of_best(struct lengths lengths)
{
    struct scope scope = scope_of(lengths);
    scope.only_maximal = scope.max_length == 0;
    return scope;
}

static inline bool has_length(struct lengths lengths, uint32_t length)
{
    return length >= lengths.min && length <= lengths.max;
}

/* Those of the lengths that lie on the edge above a node. */
static inline struct lengths clip_edge(const cst_node *node, struct lengths lengths)
{
    return (struct lengths){MAX(node->parent_length + 1, lengths.min),
                            MIN(node->length, lengths.max)};
}

static inline cst_factor factor_at(const cst_node *node, uint32_t length)
{
    return (cst_factor){node->start, length, node->occurrences, coverage_at(node, length)};
}

/*
 * On two strands, a factor and its reverse complement have the same counts, and the one that starts
 * first stands for both. That of the other strand mirrors this one's last occurrence.
 */
static inline uint32_t start_of_pair(const cst_text *text, const cst_node *node, uint32_t length)
{
    return text->two_strands ? MIN(node->start, text->length - node->last_start - length)
                             : node->start;
}

static inline bool is_candidate(const cst_text *text, const cst_node *node, uint32_t length)
{
    return start_of_pair(text, node, length) == node->start;
}

typedef VECTOR(cst_factor) factor_list;

/*
 * The threads that sift nodes share a bound: what some finding has reached. Two that set it at once
 * may leave the weaker value, which lets more through and changes no answer.
 */
#define READ_BOUND(bound) atomic_load_explicit(&(bound), memory_order_relaxed)
#define SET_BOUND(bound, value) atomic_store_explicit(&(bound), value, memory_order_relaxed)

/* Of factors that tie, the first `max_rows` by length and start, among about twice as many. */
struct first_rows {
    uint32_t max_rows;
    factor_list list;
    _Atomic uint64_t last_key; /* a bound: the length and start of a full list's last row, or 0 */
};

/* For the taker. False if memory is short. */
bool add_row_among_first(struct first_rows *rows, cst_factor factor);

/* If `status` is CST_OK, visits the rows in order. Frees them in any case. */
cst_status visit_first_rows(cst_status status, struct first_rows *rows, cst_factor_visitor *visit,
                            void *context);

/* A search for all shortest factors of some kind. It is the first member of its plan's context. */
struct shortest_factors {
    uint32_t min_length;
    _Atomic uint32_t max_length; /* a bound */
    struct first_rows rows;
};

static inline struct lengths lengths_sought(const struct shortest_factors *shortest)
{
    return (struct lengths){shortest->min_length, READ_BOUND(shortest->max_length)};
}

/* For the sifter, which offers only lengths that are sought. False if memory is short. */
bool offer_shortest(struct shortest_factors *shortest, byte_vector *found, cst_factor factor);

cst_sink take_shortest;

#endif
