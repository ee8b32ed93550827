/*
 * A *tie* is a range of a bucket's words whose order is not yet known. The functions here split one
 * into smaller ties and leaves, each in its own way; bucket_sort.c chooses among them.
 */
#ifndef BUCKETS_TIES_H
#define BUCKETS_TIES_H

#include "buckets/landmarks.h"
#include "buckets/matcher.h"

/* The words [first, first + count), whose suffixes share `depth` symbols. */
struct tie {
    uint32_t first, count, depth;
    uint32_t lcp_next; /* the common prefix of its last leaf-to-be and the word after the tie */
    uint32_t key_end;  /* the depth that its keys reached; over `depth` only if they were cut */
    bool wants_pivot;
};

/* A leaf beside cut keys. It shares `depth` symbols with the next, but keys may claim too many. */
struct doubt {
    uint32_t leaf, depth;
};

/* The ties of the bucket that one thread is sorting. Set `matcher.packed`, and zero the rest. */
struct ties {
    struct matcher matcher;
    suffix_word *words;
    suffix_word *spare; /* room for as many words */
    VECTOR(struct tie) unsplit;
    VECTOR(struct doubt) doubts;
    uint32_t deepest; /* no common prefix in the bucket is longer */
    bool no_memory;
};

/* Splits words that come with keys, of `key_symbols` symbols from `key_depth` on. */
void split_by_keys(struct ties *ties, struct tie whole, uint32_t key_depth, uint32_t key_symbols);

void split_by_next_symbols(struct ties *ties, struct tie tie);
void split_pair(struct ties *ties, struct tie tie);

/* Compares no further than it takes to reach a landmark, unless `landmarks` is NULL. */
void split_by_pivot(struct ties *ties, struct tie whole, const struct landmarks *landmarks);

/* Sorts the tie in full, or returns false if its members have no landmarks in common. */
bool split_by_landmarks(struct ties *ties, struct tie tie, const struct landmarks *landmarks);

/* Makes the members the leaves of one node at the tie's depth, in no particular order. */
void leave_whole(struct ties *ties, struct tie tie);

/* Corrects the common prefixes beside cut keys, once all ties are split. */
void settle_doubts(struct ties *ties);

/* Starts to load the text that a member has at the tie's depth. `k` may lie beyond the tie. */
static inline void prefetch_member(const struct ties *ties, struct tie tie, uint32_t k)
{
    if (k >= tie.count)
        return;
    const struct packed_text *packed = ties->matcher.packed;
    uint32_t position = start_of(ties->words[tie.first + k]) + tie.depth;
    __builtin_prefetch(digits_address(packed, position));
    if (packed->has_short_segments) {
        __builtin_prefetch(&packed->breaks.bits[position / 64]);
        __builtin_prefetch(&packed->string.bytes[position]);
        __builtin_prefetch(&packed->string.bytes[MIN(position + 64, packed->string.length)]);
    }
}

#endif
