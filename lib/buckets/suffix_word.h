/*
 * A suffix in a bucket is one 64-bit word, from its highest bits to its lowest:
 *
 *     while it is being sorted    key (30)  cut (1)  marked (1)  start (32)
 *     once it is a leaf           with next (31)     marked (1)  start (32)
 *
 * The key is 15 of its symbols, and `cut` says that they meet a break. `marked` is the caller's.
 * `with next` is its common prefix with the next leaf.
 */
#ifndef BUCKETS_SUFFIX_WORD_H
#define BUCKETS_SUFFIX_WORD_H

#include <stdbool.h>
#include <stdint.h>

typedef uint64_t suffix_word;

enum {
    KEY_SYMBOLS = 15,
    KEY_SHIFT = 34,
    CUT_SHIFT = 33,
    MARKED_SHIFT = 32,
    MAX_WITH_NEXT = INT32_MAX
};

static inline uint32_t start_of(suffix_word word)
{
    return (uint32_t)word;
}

static inline bool is_marked(suffix_word word)
{
    return word >> MARKED_SHIFT & 1;
}

static inline bool is_cut(suffix_word word)
{
    return word >> CUT_SHIFT & 1;
}

static inline uint32_t key_of(suffix_word word)
{
    return (uint32_t)(word >> KEY_SHIFT);
}

static inline uint32_t with_next_of(suffix_word leaf)
{
    return (uint32_t)(leaf >> CUT_SHIFT);
}

static inline suffix_word as_leaf(suffix_word word, uint32_t with_next)
{
    return (word & ((UINT64_C(1) << CUT_SHIFT) - 1)) | (uint64_t)with_next << CUT_SHIFT;
}

static inline suffix_word with_key(suffix_word word, uint32_t key, bool cut)
{
    return as_leaf(word, key << 1 | cut);
}

#endif
