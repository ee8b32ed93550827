/* The rows of a ranking that the contenders of one tree can give, one after another. */
#ifndef RANKING_GREEDY_H
#define RANKING_GREEDY_H

#include "ranking/remnants.h"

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

/*
 * Finds the best repeat of the free positions. Its coverage is 0 if no contender has a remnant
 * above the floor. Returns CST_STOPPED if a new tree of the free positions would be the faster way.
 */
cst_status find_next_row(struct greedy *greedy, cst_factor *row);

/* Takes the positions of the row just found. False if memory is short. */
bool take_row(struct greedy *greedy);

#endif
