/*
 * The *marks*: Lower(R) and Upper(R) of the paper, and the halves of squares. They tell the sweep
 * which occurrences overlap, without a look at any occurrence.
 *
 * Two consecutive occurrences of a factor that overlap, a *pair*, lie in a run whose period is
 * their distance. So take a run [a, e) of period p, and a position i with i + 2p < e. The factors
 * at i that recur at i + p and overlap there have the lengths from p + 1 to e - p - i. They are one
 * path in the tree, on the way to the leaf i; all such paths of a run are the paper's Triangle(R).
 *
 * Each node on that path should count the pair, and no other. So a *lower mark* of +1 is put at its
 * deep end, depth e - p - i, and an *upper mark* of -1 just above its top, at depth p. The sum of
 * the marks in a node's subtree is then 1 on the path; it is 0 below it, where there is neither,
 * and 0 from depth p up, where they cancel. With +p and -p beside them, the sums add up the pairs'
 * distances too. sweep.c turns the two sums into coverage.
 *
 * A mark is filed under its position i, and only names its run. The sweep works out its depths when
 * it comes to the leaf i. Every position at which a square starts has one, so that the halves of
 * squares, which are nodes of the Cover Suffix Tree too, come from the same marks.
 */
#ifndef TREE_MARKS_H
#define TREE_MARKS_H

#include "tree/run_groups.h"

struct run_group {
    cst_repetition longest;
    uint32_t first_run; /* in `run_ends` */
};

/* A mark, at a position where a square starts in the longest run of a group. */
struct mark {
    const struct run_group *group;
    uint32_t weight; /* its pairs: the group's runs that reach back this far; 0 if none overlaps */
};

struct marks {
    VECTOR(struct run_group) groups;
    struct position_lists lists; /* an entry's item is a group, and its value a weight */
    uint32_t longest_run;

    /* For an index: the ends of the runs longer than their squares, by group and longest first. */
    uint32_t *run_ends;
    size_t run_end_count;
};

/* Groups the runs and files their marks; see group_runs. Free the marks even if it fails. */
cst_status marks_build(struct marks *marks, const struct run_classes *classes,
                       struct leaf_source source, enum grouping_method method);
void marks_free(struct marks *marks);

static inline struct mark mark_of(const struct marks *marks, struct entry entry)
{
    return (struct mark){&marks->groups.items[entry.item], entry.value};
}

static inline uint32_t lower_mark_depth(cst_repetition run, uint32_t position)
{
    assert(position >= run.start && run.end - position >= 2 * (uint64_t)run.period);
    return run.end - run.period - position;
}

/*
 * Returns the half of the longest square at `position`, if no copy of that square starts further
 * right in the run; otherwise 0. These halves include that of every distinct square, primitive or
 * not.
 */
static inline uint32_t last_square_half(cst_repetition run, uint32_t position)
{
    uint32_t periods = (run.end - position) / run.period;
    return periods % 2 == 0 ? periods / 2 * run.period : 0;
}

#endif
