/* The rows of a ranking that the contenders of one tree can give, one after another. */
#ifndef COVERS_RANKING_GREEDY_H
#define COVERS_RANKING_GREEDY_H

#include "covers/ranking/remnants.h"

struct greedy {
    struct remnant_search search;
    struct taken taken;
    VECTOR(struct rating) heap;
};

/*
 * Rates each contender as a whole. The structure must not move afterwards. Free it even if it
 * fails.
 */
bool greedy_open(struct greedy *greedy, const cst_text *text, const struct contenders *contenders,
                 uint32_t min_length);
void greedy_free(struct greedy *greedy);

enum row_result {
    ROW_FOUND,
    NO_ROW_LEFT,
    ROW_NEEDS_TREE, /* it may be below the floor, or a new tree would find it faster */
    ROW_NO_MEMORY
};

/* Finds the best repeat of the free positions. */
enum row_result find_next_row(struct greedy *greedy, cst_factor *row);

/* Takes the positions of the row just found. False if memory is short. */
bool take_row(struct greedy *greedy);

#endif
