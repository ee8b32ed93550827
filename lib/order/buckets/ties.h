/*
 * A *tie* is a range of a bucket's suffixes whose order among themselves is not yet known, though
 * their place among all others is. Its *members* are known to share `depth` symbols.
 *
 * The functions here split one tie into smaller ties, each in its own way; bucket_sort.c chooses
 * among them. A tie of one member is finished, and becomes a leaf, which holds its lcp
 * with the next suffix.
 */
#ifndef ORDER_BUCKETS_TIES_H
#define ORDER_BUCKETS_TIES_H

#include "order/buckets/key_sort.h"
#include "order/buckets/landmarks.h"
#include "order/buckets/matcher.h"

enum {
    MEMBERS_AHEAD = 16 /* whose text is prefetched */
};

struct tie {
    uint32_t first, count; /* among the bucket's suffixes */
    uint32_t depth;
    uint32_t lcp_next; /* for whichever member comes last: its lcp with the suffix after the tie */
    uint32_t least_whole; /* the depth from which it may stay whole; may_stay_whole says why */
    bool suits_pivot;     /* as new keys would hardly split it */
};

/*
 * A leaf whose lcp with the next was read from a key that is inexact, and so may be too great. The
 * two are known to share `depth` symbols.
 */
struct doubt {
    uint32_t leaf, depth;
};

/* The ties of the bucket that one thread is sorting. */
struct ties {
    struct matcher matcher;
    const struct codebook *codebook; /* NULL if the strands are packed */
    keyed_suffix *suffixes;
    struct spare spare;
    uint32_t piece;             /* the most members that are sorted at once */
    VECTOR(struct tie) unsplit; /* a stack */
    VECTOR(struct doubt) doubts;
    uint32_t deepest;      /* no lcp in the bucket is greater, unless this is MAX_LCP or more */
    uint32_t enough_depth; /* a tie of this depth may stay whole; UINT32_MAX if there is none */
    uint32_t least_count;  /* and so may one of fewer members */
    bool expects_copies;   /* so that even the first keys leave mostly those together */
    bool no_memory;
};

/*
 * Makes a tie of one member a leaf, and stacks any other to be split. It is stored field by field:
 * copied whole, it would be loaded from the small stores that have just made it, which stalls.
 */
static inline void add_tie(struct ties *ties, struct tie tie)
{
    if (tie.count == 1) {
        ties->suffixes[tie.first] = as_leaf(ties->suffixes[tie.first], tie.lcp_next);
        return;
    }
    if (!RESERVE(&ties->unsplit, 1)) {
        ties->no_memory = true;
        return;
    }
    struct tie *stacked = &ties->unsplit.items[ties->unsplit.count];
    ties->unsplit.count++;
    stacked->first = tie.first;
    stacked->count = tie.count;
    stacked->depth = tie.depth;
    stacked->lcp_next = tie.lcp_next;
    stacked->least_whole = tie.least_whole;
    stacked->suits_pivot = tie.suits_pivot;
}

/* Sorts the members of a tie by their keys. False if memory is short, which it notes. */
static inline bool sort_members(struct ties *ties, struct tie tie)
{
    bool is_sorted = sort_by_key(ties->suffixes + tie.first, tie.count, ties->piece, &ties->spare);
    ties->no_memory |= !is_sorted;
    return is_sorted;
}

/* Finishes a tie of two by comparing them. */
void split_two(struct ties *ties, struct tie tie);

/*
 * Splits by where each member leaves a pivot. With `landmarks`, it compares no further than it
 * takes to reach one.
 */
void split_by_pivot(struct ties *ties, struct tie whole, const struct landmarks *landmarks);

/* Sorts the tie in full, or returns false if its members have no landmarks in common. */
bool split_by_landmarks(struct ties *ties, struct tie tie, const struct landmarks *landmarks);

/* Finishes a tie without sorting it: the members become the leaves of one node at its depth. */
void leave_whole(struct ties *ties, struct tie tie);

/* Starts to load the text that a member has at the tie's depth. `k` may lie beyond the tie. */
static inline void prefetch_member(const struct ties *ties, struct tie tie, uint32_t k)
{
    if (k >= tie.count)
        return;
    const struct strands *strands = ties->matcher.strands;
    uint64_t position = start_of(ties->suffixes[tie.first + k]) + tie.depth;
    prefetch_strands(strands, position);
    if (strands->has_short_segments) {
        const struct packed_text *packed = strands->packed;
        prefetch(&packed->zones[packed_position(strands, position) >> packed->zone_bits]);
    }
}

#endif
