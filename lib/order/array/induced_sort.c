/*
 * Induced sorting (Nong, Zhang and Chan).
 *
 * A suffix is of the *S type* if it is less than the next one, and it is *LMS* (leftmost S) if the
 * one before it is not. The suffixes that start with one symbol are a *bin* of the suffix array, in
 * which those of the S type come last. Once the LMS suffixes are in order, a walk up the array and
 * one back down place all others.
 *
 * The same two walks, from LMS suffixes in any order, sort the *LMS substrings*, each of which
 * reaches from one of them to the next. Naming each by its rank gives a string at most half as
 * large, whose suffix array is the order of the LMS suffixes. That string is the next *level*,
 * until all names differ.
 *
 * The levels share `order`: a level's string of names lies at the end of its parent's part. Several
 * loops store first and then decide whether to move on, since a branch there could not be
 * predicted.
 */
#include "order/array/induced_sort.h"

#include <string.h>

#include "base/memory.h"

enum {
    MAX_LEVELS = 32,
    LOOK_AHEAD = 16,
    BEYOND_CACHE = 1 << 16 /* symbols */
};

struct level {
    const uint32_t *symbols;
    uint32_t length, alphabet;
    uint32_t *bin_starts; /* alphabet + 1; the arrays below share its allocation */
    uint32_t *cursors;
    uint32_t *lms; /* in text order */
    uint32_t lms_count;
};

/* Finds a level's LMS suffixes and the starts of its bins. */
static bool classify(struct level *level)
{
    uint32_t n = level->length;
    size_t bins = (size_t)level->alphabet + 1;
    size_t lms_room = n / 2 + 1;
    uint32_t *starts = new_dense_array(2 * bins + lms_room, sizeof *starts);
    if (!starts)
        return false;
    level->bin_starts = starts;
    level->cursors = starts + bins;
    uint32_t *lms_end = level->cursors + bins + lms_room;
    uint32_t *first_lms = lms_end;
    const uint32_t *symbols = level->symbols;

    memset(starts, 0, bins * sizeof *starts);
    starts[symbols[n - 1] + 1]++;
    uint32_t next_is_s = 0; /* of suffix i + 1; it decides between equal symbols */
    for (uint32_t i = n - 1; i-- > 0;) {
        uint32_t is_s = symbols[i] < symbols[i + 1] + next_is_s ? 1 : 0;
        assert(first_lms > lms_end - lms_room);
        first_lms[-1] = i + 1;
        first_lms -= next_is_s & ~is_s;
        next_is_s = is_s;
        starts[symbols[i] + 1]++;
    }
    for (size_t code = 1; code < bins; code++)
        starts[code] += starts[code - 1];
    level->lms = first_lms;
    level->lms_count = (uint32_t)(lms_end - first_lms);
    return true;
}

static void point_cursors(const struct level *level, bool at_ends)
{
    const uint32_t *bounds = at_ends ? level->bin_starts + 1 : level->bin_starts;
    memcpy(level->cursors, bounds, level->alphabet * sizeof *bounds);
}

/* Returns the symbol before a suffix, and for the whole string its first. */
static inline uint32_t symbol_before(const struct level *level, uint32_t suffix)
{
    return level->symbols[suffix - (suffix > 0 ? 1 : 0)];
}

/*
 * Starts to load the symbols of a suffix further along the walk, and the cursor of one that is
 * nearer.
 */
static inline void prefetch_walk(const struct level *level, uint32_t far_suffix,
                                 uint32_t near_suffix)
{
    prefetch(&level->symbols[far_suffix]);
    prefetch(&level->cursors[symbol_before(level, near_suffix)]);
}

/*
 * Places every suffix, given LMS suffixes at the ends of their bins and 0 in all other cells. Those
 * of the S type fill a bin from its end, and each cursor is left at the first of them.
 */
static void induce(const struct level *level, uint32_t *order)
{
    const uint32_t *symbols = level->symbols;
    uint32_t n = level->length;
    uint32_t *cursors = level->cursors;
    uint32_t prefetched = n > BEYOND_CACHE ? n - 2 * LOOK_AHEAD : 0;

    point_cursors(level, false);
    order[cursors[symbols[n - 1]]++] = n - 1;
    for (uint32_t rank = 0; rank < n; rank++) {
        if (rank < prefetched)
            prefetch_walk(level, order[rank + 2 * LOOK_AHEAD], order[rank + LOOK_AHEAD]);
        uint32_t suffix = order[rank];
        if (suffix > 0 && symbols[suffix - 1] >= symbols[suffix])
            order[cursors[symbols[suffix - 1]]++] = suffix - 1;
    }
    point_cursors(level, true);
    for (uint32_t rank = n; rank-- > 0;) {
        if (n - 1 - rank < prefetched)
            prefetch_walk(level, order[rank - 2 * LOOK_AHEAD], order[rank - LOOK_AHEAD]);
        uint32_t suffix = order[rank];
        uint32_t first = symbols[suffix];
        uint32_t is_s = rank >= cursors[first] ? 1 : 0;
        if (suffix > 0 && symbols[suffix - 1] < first + is_s)
            order[--cursors[symbols[suffix - 1]]] = suffix - 1;
    }
}

/* Leaves the LMS suffixes at the start of `order`, sorted by their LMS substrings. */
static void sort_substrings(const struct level *level, uint32_t *order)
{
    memset(order, 0, level->length * sizeof *order);
    point_cursors(level, true);
    for (uint32_t k = 0; k < level->lms_count; k++)
        order[--level->cursors[level->symbols[level->lms[k]]]] = level->lms[k];
    induce(level, order);
    uint32_t s_count = 0;
    for (uint32_t code = 0; code < level->alphabet; code++)
        for (uint32_t rank = level->cursors[code]; rank < level->bin_starts[code + 1]; rank++)
            order[s_count++] = order[rank];
    for (uint32_t rank = 0, kept = 0; rank < s_count; rank++) {
        if (rank + LOOK_AHEAD < s_count)
            prefetch(&level->symbols[order[rank + LOOK_AHEAD]]);
        uint32_t suffix = order[rank];
        bool is_lms = symbol_before(level, suffix) > level->symbols[suffix];
        order[kept] = suffix;
        kept += is_lms ? 1 : 0;
    }
}

static bool same_substring(const uint32_t *a, const uint32_t *b, uint32_t length)
{
    uint32_t difference = 0;
    for (uint32_t i = 0; i < length; i++)
        difference |= a[i] ^ b[i];
    return difference == 0;
}

/*
 * Names the sorted LMS substrings by their ranks, and returns the next level: those names in text
 * order.
 */
static struct level name_substrings(const struct level *level, uint32_t *order)
{
    /* LMS suffixes are never neighbours, so half a position is a cell of its own. */
    uint32_t count = level->lms_count;
    uint32_t *cells = order + count;
    uint32_t names = 0;
    for (uint32_t k = 0; k < count; k++) {
        /* The last one holds the end of the text and equals no other: length 0 says so. */
        uint32_t start = level->lms[k];
        cells[start / 2] = k + 1 < count ? level->lms[k + 1] - start + 1 : 0;
    }
    for (uint32_t rank = 0, last_length = 0; rank < count; rank++) {
        if (rank + LOOK_AHEAD < count) {
            prefetch(&cells[order[rank + LOOK_AHEAD] / 2]);
            prefetch(&level->symbols[order[rank + LOOK_AHEAD]]);
        }
        uint32_t start = order[rank];
        uint32_t length = cells[start / 2];
        bool is_new =
            length == 0 || length != last_length ||
            !same_substring(level->symbols + start, level->symbols + order[rank - 1], length);
        names += is_new ? 1 : 0;
        cells[start / 2] = names - 1;
        last_length = length;
    }
    uint32_t *named = order + level->length - count;
    for (uint32_t k = count; k-- > 0;)
        named[k] = cells[level->lms[k] / 2];
    return (struct level){.symbols = named, .length = count, .alphabet = names};
}

/* Turns the next level's suffix array into this level's. */
static void expand(const struct level *level, uint32_t *order)
{
    uint32_t count = level->lms_count;
    memset(order + count, 0, (level->length - count) * sizeof *order);
    point_cursors(level, true);
    for (uint32_t rank = 0; rank < count; rank++)
        order[rank] = level->lms[order[rank]];
    for (uint32_t rank = count; rank-- > 0;) {
        if (rank >= LOOK_AHEAD)
            prefetch(&level->symbols[order[rank - LOOK_AHEAD]]);
        uint32_t suffix = order[rank];
        order[rank] = 0;
        order[--level->cursors[level->symbols[suffix]]] = suffix;
    }
    induce(level, order);
}

bool induced_sort(const uint32_t *symbols, uint32_t length, uint32_t alphabet, uint32_t *order)
{
    struct level levels[MAX_LEVELS];
    struct level next = {.symbols = symbols, .length = length, .alphabet = alphabet};
    unsigned depth = 0;
    bool has_memory = classify(&next);
    while (has_memory) {
        assert(depth < MAX_LEVELS);
        struct level *level = &levels[depth];
        depth++;
        *level = next;
        sort_substrings(level, order);
        next = name_substrings(level, order);
        if (next.alphabet == next.length)
            break;
        has_memory = classify(&next);
    }
    /* At the bottom all names differ, so each is its suffix's rank. */
    for (uint32_t i = 0; has_memory && i < next.length; i++)
        order[next.symbols[i]] = i;
    for (unsigned level = depth; level-- > 0;) {
        if (has_memory)
            expand(&levels[level], order);
        free(levels[level].bin_starts);
    }
    return has_memory;
}
