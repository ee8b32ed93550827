/*
 * Lower(R) and Upper(R) of the paper, and the halves of squares, filed under text positions.
 *
 * Take a run [a, e) of period p and a position i at which its square starts. If i + 2p < e, the
 * factors at i with lengths in (p, e - p - i] have a consecutive occurrence at i + p that overlaps
 * (the paper's Triangle(R)). A *lower mark* at the deep end of that path adds the pair, an *upper
 * mark* at depth p takes it away again, and the sum over a subtree counts the pairs of its root.
 */
#ifndef TREE_MARKS_H
#define TREE_MARKS_H

#include "tree/run_groups.h"

struct run_group {
    cst_repetition longest;
    uint32_t first_run; /* in `run_ends` */
};

/* A square start in the longest run of a group. */
struct mark {
    const struct run_group *group;
    uint32_t weight; /* the runs of the group that reach this far back; 0 at the last start */
};

struct marks {
    VECTOR(struct run_group) groups;
    struct position_lists lists; /* of groups and weights */
    uint32_t longest_run;

    /* If members were kept: the runs longer than their squares, by group and longest first. */
    uint32_t *run_ends;
    size_t run_end_count;
};

/* The last two arguments are those of group_runs. Free the marks even if it fails. */
cst_status marks_build(struct marks *marks, const struct run_classes *classes,
                       struct leaf_source source, enum grouping_method method);
void marks_free(struct marks *marks);

static inline struct mark mark_of(const struct marks *marks, struct entry entry)
{
    return (struct mark){&marks->groups.items[entry.item], entry.value};
}

static inline uint32_t lower_mark_depth(cst_repetition run, uint32_t position)
{
    return run.end - run.period - position;
}

/*
 * The half of the longest square at `position`, if no copy of that square starts further right in
 * the run; otherwise 0. These halves include that of every distinct square, primitive or not.
 */
static inline uint32_t last_square_half(cst_repetition run, uint32_t position)
{
    uint32_t periods = (run.end - position) / run.period;
    return periods % 2 == 0 ? periods / 2 * run.period : 0;
}

#endif
