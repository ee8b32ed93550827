/*
 * Landmarks are the suffixes of one pass, kept in order after it, with their lcps.
 *
 * Whether a suffix is a landmark depends only on its first few symbols. So if the members of a tie
 * share a prefix in which a landmark starts, each has its own landmark at the same offset, and
 * they stand in the order of those. Near copies are then compared in full only in the pass of the
 * landmarks, and in all others each member is looked up once.
 */
#ifndef ORDER_BUCKETS_LANDMARKS_H
#define ORDER_BUCKETS_LANDMARKS_H

#include "base/minima.h"
#include "order/buckets/buckets.h"

/* 64 positions of the text. It is packed, so that one cache line mostly holds all of it. */
struct __attribute__((packed, aligned(4))) landmark_block {
    uint64_t bits;   /* the positions at which landmarks start */
    uint32_t before; /* the landmarks that start in earlier blocks */
};

/* A landmark's *number* counts those before it in the text, and its *rank* those that are less. */
struct landmarks {
    uint32_t count;
    unsigned telling_symbols; /* that decide whether a suffix is one */
    uint64_t first_rank;      /* of their pass, among all suffixes */
    uint32_t *lcp_next;       /* by rank: the lcp with the next; 0 at the end of a bucket */
    uint32_t *starts;         /* by rank, until they are sealed; landmarks.c says how they fit */

    /* Once they are sealed. */
    struct landmark_block *blocks;
    uint32_t *rank_of_number;
    struct minima minima; /* of `lcp_next` */
};

/* Makes room for the pass just filled. False if memory is short; free them either way. */
bool landmarks_open(struct landmarks *landmarks, const struct buckets *buckets);

/* Takes a bucket of that pass, sorted in full. Threads may add different buckets at once. */
void landmarks_add(struct landmarks *landmarks, struct bucket sorted);

/* After the last bucket, makes them ready to be looked up. False if memory is short. */
bool landmarks_seal(struct landmarks *landmarks, const struct buckets *buckets);

void landmarks_free(struct landmarks *landmarks);

/* Returns the first position in [from, to) at which a landmark starts, or else `to`. */
static inline uint64_t next_landmark(const struct landmarks *landmarks, uint64_t from, uint64_t to)
{
    for (; from < to; from = (from | 63) + 1) {
        uint64_t ahead = landmarks->blocks[from / 64].bits >> from % 64;
        if (ahead)
            return MIN(from + lowest_bit(ahead), to);
    }
    return to;
}

static inline bool is_landmark(const struct landmarks *landmarks, uint64_t position)
{
    return landmarks->blocks[position / 64].bits >> position % 64 & 1;
}

static inline uint32_t landmark_number(const struct landmarks *landmarks, uint64_t position)
{
    const struct landmark_block *block = &landmarks->blocks[position / 64];
    return block->before + count_bits(block->bits & low_bits(position % 64));
}

/*
 * Returns the lcp of two landmarks, which is the least between their ranks; or 0 if they are in
 * different buckets. From MAX_LCP on it is only a lower bound.
 */
static inline uint32_t lcp_of_ranks(const struct landmarks *landmarks, uint32_t lower,
                                    uint32_t higher)
{
    const uint32_t most_scanned = 128;
    assert(lower < higher && higher < landmarks->count);
    if (higher - lower > most_scanned) {
        uint64_t least;
        (void)minima_least(&landmarks->minima, lower, higher, &least);
        return (uint32_t)least;
    }
    uint32_t lcp = landmarks->lcp_next[lower];
    for (uint32_t rank = lower + 1; rank < higher; rank++)
        lcp = MIN(lcp, landmarks->lcp_next[rank]);
    return lcp;
}

#endif
