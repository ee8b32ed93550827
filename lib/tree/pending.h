/*
 * The marks that lie on the path to the sweep's current leaf, summed by depth. A mark is
 * *delivered* at its leaf, before the sweep has finished the node that it belongs to, and waits
 * here until it does.
 */
#ifndef TREE_PENDING_H
#define TREE_PENDING_H

#include "base/memory.h"
#include "tree/depth_set.h"

/*
 * Sums of marks. Upper marks are negative, so they wrap around; those of a subtree are no more than
 * the positions.
 */
struct overlap_sums {
    uint32_t pairs; /* of consecutive occurrences that overlap: the paper's ov */
    uint64_t gaps;  /* the distances within those pairs: cv_ov */
};

/* The same as they are stored, in memory and in an index: the lowest 32 bits of each. */
struct stored_sums {
    uint32_t pairs, gaps;
};

/* What waits at one depth. */
struct pending_depth {
    uint32_t depth;
    struct overlap_sums sums;
    bool flagged;
};

struct pending {
    struct depth_set depths;
    struct stored_sums *sums;
    uint8_t *high_gaps;   /* the next 8 bits; NULL unless the strands are too long for 32 */
    uint64_t *flagged;    /* the depths that become CST_SQUARE nodes */
    uint32_t depth_limit; /* for the current leaf's marks: as a rule, the depth of its parent */
};

/* Makes room for marks up to `max_depth`. Free it even if it fails. */
static inline bool pending_init(struct pending *pending, uint32_t max_depth, bool has_high_gaps)
{
    pending->sums = new_dense_array((size_t)max_depth + 1, sizeof *pending->sums);
    pending->high_gaps = has_high_gaps ? new_dense_array((size_t)max_depth + 1, 1) : NULL;
    pending->flagged = new_zeroed_array(bit_limbs(max_depth), sizeof *pending->flagged);
    return depth_set_init(&pending->depths, max_depth) && pending->sums && pending->flagged &&
           (pending->high_gaps || !has_high_gaps);
}

static inline void pending_free(struct pending *pending)
{
    depth_set_free(&pending->depths);
    free(pending->sums);
    free(pending->high_gaps);
    free(pending->flagged);
}

/* Returns `more` plus the sums stored at a depth, in as many bits as are stored. */
static inline struct overlap_sums add_stored(const struct pending *pending, uint32_t depth,
                                             struct overlap_sums more)
{
    uint32_t pairs = more.pairs + pending->sums[depth].pairs;
    uint64_t gaps = more.gaps + pending->sums[depth].gaps;
    if (!pending->high_gaps)
        return (struct overlap_sums){pairs, (uint32_t)gaps};
    gaps += (uint64_t)pending->high_gaps[depth] << 32;
    return (struct overlap_sums){pairs, gaps & low_bits(32 + 8)};
}

/*
 * Adds to the sums at a depth. Those of a depth that is not in the set are stale, and count as 0.
 */
static inline void pending_add(struct pending *pending, uint32_t depth, struct overlap_sums more)
{
    assert(depth <= pending->depths.max_depth);
    if (!depth_set_add(&pending->depths, depth))
        more = add_stored(pending, depth, more);
    pending->sums[depth] = (struct stored_sums){more.pairs, (uint32_t)more.gaps};
    if (pending->high_gaps)
        pending->high_gaps[depth] = (uint8_t)(more.gaps >> 32);
}

/* Makes a depth a node of the kind CST_SQUARE. */
static inline void pending_flag(struct pending *pending, uint32_t depth)
{
    pending_add(pending, depth, (struct overlap_sums){0});
    bit_set(pending->flagged, depth);
}

/*
 * Adds the deepest entry to `*total` and removes it. Returns whether it was flagged. Its marks have
 * thus found their node, as by the theorem on weighted ancestors that the paper cites.
 */
static inline bool pending_take_deepest(struct pending *pending, struct overlap_sums *total)
{
    uint32_t depth = pending->depths.deepest;
    bool flagged = bit_test(pending->flagged, depth);
    *total = add_stored(pending, depth, *total);
    bit_clear(pending->flagged, depth);
    depth_set_drop_deepest(&pending->depths);
    return flagged;
}

#endif
