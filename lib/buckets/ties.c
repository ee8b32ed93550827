/*
 * The ways to split a tie. All but the pair give each member a key, sort by it, and read the common
 * prefixes of neighbours from their keys.
 *
 * Keys of symbols. The first bit in which two keys differ gives the common prefix, and equal keys
 * make a deeper tie. A key that is cut by a break gives the right order but no common prefix, so
 * its tie keeps the old depth and the leaves beside it are *doubts* until the neighbours are known.
 *
 * A pivot. Each member is compared with one of them, and its key says where it leaves the pivot,
 * and to which side. Those that leave downwards come first, the earliest to leave first; those that
 * leave upwards come last, the earliest last. Only those that leave together still tie.
 *
 * A comparison with a pivot goes no further than the least distance between members. By then they
 * overlap, and the tie's prefix has their distance as a period. The next pivot is that period
 * repeated for ever, which a member leaves where its tandem array ends. Each member is compared
 * with itself one period back, and the matcher remembers that one distance. So an array of L
 * symbols never costs L^2.
 *
 * Landmarks. The key is the rank of the member's landmark, which no two share.
 */
#include "buckets/ties.h"

#include "buckets/key_sort.h"

enum {
    MOST_FOR_PIVOT = 6,
    MAX_REACH = 1 << 28, /* twice that fits a key */
    MOST_TO_LANDMARK = 4096,
    LOOK_AHEAD = 16
};

static inline void add_tie(struct ties *ties, struct tie tie)
{
    if (tie.count == 1)
        ties->words[tie.first] = as_leaf(ties->words[tie.first], tie.lcp_next);
    else if (!PUSH(&ties->unsplit, tie))
        ties->no_memory = true;
}

void leave_whole(struct ties *ties, struct tie tie)
{
    suffix_word *words = ties->words + tie.first;
    for (uint32_t k = 0; k + 1 < tie.count; k++)
        words[k] = as_leaf(words[k], tie.depth);
    words[tie.count - 1] = as_leaf(words[tie.count - 1], tie.lcp_next);
}

void split_pair(struct ties *ties, struct tie tie)
{
    suffix_word *pair = ties->words + tie.first, a = pair[0], b = pair[1];
    struct match match = match_suffixes(&ties->matcher, start_of(a) + tie.depth,
                                        start_of(b) + tie.depth, UINT32_MAX);
    ties->deepest = MAX(ties->deepest, tie.depth + match.length);
    pair[0] = as_leaf(match.order > 0 ? b : a, tie.depth + match.length);
    pair[1] = as_leaf(match.order > 0 ? a : b, tie.lcp_next);
}

/* ---- Keys of symbols ---- */

static void add_doubts(struct ties *ties, struct tie whole, struct tie part)
{
    if (part.first > whole.first)
        ties->no_memory |= !PUSH(&ties->doubts, (struct doubt){part.first - 1, whole.depth});
    uint32_t end = part.first + part.count;
    if (end < whole.first + whole.count)
        ties->no_memory |= !PUSH(&ties->doubts, (struct doubt){end - 1, whole.depth});
}

/* Where keys differ, suffixes that agree up to a break cannot both have one symbol there. */
void settle_doubts(struct ties *ties)
{
    const struct packed_text *packed = ties->matcher.packed;
    for (size_t i = 0; i < ties->doubts.count; i++) {
        struct doubt doubt = ties->doubts.items[i];
        suffix_word *leaf = &ties->words[doubt.leaf];
        uint32_t a = start_of(leaf[0]), b = start_of(leaf[1]);
        uint32_t room_a = next_break(packed, a + doubt.depth) - a;
        uint32_t room_b = next_break(packed, b + doubt.depth) - b;
        *leaf = as_leaf(*leaf, MIN(lcp_next_of(*leaf), MIN(room_a, room_b)));
    }
}

static inline uint32_t lcp_of_keys(suffix_word a, suffix_word b)
{
    return leading_zeros(a ^ b) / 2;
}

void split_by_keys(struct ties *ties, struct tie whole, uint32_t key_depth, uint32_t key_symbols)
{
    suffix_word *words = ties->words;
    uint32_t key_end = key_depth + key_symbols;
    sort_by_key(words + whole.first, ties->spare, whole.count);
    ties->deepest = MAX(ties->deepest, key_end);
    for (uint32_t at = whole.first, end = at + whole.count; at < end;) {
        for (; at + 1 < end && key_of(words[at] ^ words[at + 1]) != 0 && !is_cut(words[at]); at++)
            words[at] = as_leaf(words[at], key_depth + lcp_of_keys(words[at], words[at + 1]));

        struct tie part = {.first = at, .depth = key_end, .key_end = MAX(key_end, whole.key_end)};
        suffix_word model = words[at], flags = model;
        for (at++; at < end && key_of(words[at] ^ model) == 0; at++)
            flags |= words[at];
        part.count = at - part.first;
        part.lcp_next = at < end ? key_depth + lcp_of_keys(model, words[at]) : whole.lcp_next;
        part.wants_pivot =
            is_cut(flags) || part.count <= MOST_FOR_PIVOT || part.count > whole.count / 2;
        if (is_cut(flags)) {
            part.depth = whole.depth;
            add_doubts(ties, whole, part);
        }
        add_tie(ties, part);
    }
}

void split_by_next_symbols(struct ties *ties, struct tie tie)
{
    const struct packed_text *packed = ties->matcher.packed;
    suffix_word *words = ties->words + tie.first;
    for (uint32_t k = 0; k < tie.count; k++) {
        prefetch_member(ties, tie, k + LOOK_AHEAD);
        uint32_t position = start_of(words[k]) + tie.depth, end = next_break(packed, position);
        bool cut = end - position < KEY_SYMBOLS;
        uint64_t digits = cut ? digits_cut_at(packed, position, end) : digits_at(packed, position);
        words[k] = with_key(words[k], key_of(digits), cut);
    }
    split_by_keys(ties, tie, tie.depth, KEY_SYMBOLS);
}

/* ---- A pivot ---- */

/* Words are nearly in text order, so this is about the least distance between any two. */
static uint32_t least_distance(const suffix_word *words, uint32_t count)
{
    uint32_t least = UINT32_MAX;
    for (uint32_t k = 1; k < count; k++) {
        uint32_t a = start_of(words[k - 1]), b = start_of(words[k]);
        least = MIN(least, MAX(a, b) - MIN(a, b));
    }
    return least;
}

/*
 * How a member's key tells its match with the pivot. One that leaves downwards after `length`
 * symbols has the key `length`, and one that leaves upwards has 2 * reach - length. One that never
 * leaves has the key `reach`.
 */
struct pivot_keys {
    uint32_t reach;  /* the symbols compared, at most */
    uint32_t stayed; /* the match of those that never leave: under `reach` at a masked symbol */
};

static uint32_t match_of_key(struct pivot_keys keys, uint32_t key)
{
    return key == keys.reach ? keys.stayed : MIN(key, 2 * keys.reach - key);
}

/* Shortens a reach so that those who stay with the pivot just share its next landmark. */
static uint32_t reach_to_landmark(const struct landmarks *landmarks,
                                  const struct packed_text *packed, uint32_t pivot, uint32_t reach)
{
    uint32_t end = pivot + MIN(reach, MIN(packed->string.length - pivot, MOST_TO_LANDMARK));
    uint32_t landmark = next_landmark(landmarks, pivot, end);
    return landmark < end ? landmark - pivot + GRANULE_SYMBOLS : reach;
}

static struct pivot_keys compare_with_pivot(struct ties *ties, struct tie tie,
                                            const struct landmarks *landmarks)
{
    const struct packed_text *packed = ties->matcher.packed;
    suffix_word *words = ties->words + tie.first;
    uint32_t pivot = start_of(words[tie.count / 2]) + tie.depth, longest = 0;
    uint32_t period = least_distance(words, tie.count);
    /* Neighbours that share their first symbol start a run of it, even in a tie of depth 1. */
    bool periodic = period < tie.depth || period == 1;
    uint32_t reach =
        periodic ? MAX_REACH : MIN(MAX(period, packed->tuning->least_reach), MAX_REACH);
    if (landmarks && !periodic)
        reach = reach_to_landmark(landmarks, packed, pivot, reach);
    struct pivot_keys keys = {reach, reach};
    for (uint32_t k = 0; k < tie.count; k++) {
        prefetch_member(ties, tie, k + LOOK_AHEAD);
        uint32_t position = start_of(words[k]) + tie.depth, key = keys.reach;
        uint32_t other = periodic ? position - period : pivot;
        if (position != other) {
            struct match match = match_suffixes(&ties->matcher, position, other, keys.reach);
            longest = MAX(longest, match.length);
            if (match.order == 0)
                keys.stayed = match.length;
            else
                key = match.order < 0 ? match.length : 2 * keys.reach - match.length;
        }
        words[k] = with_key(words[k], key, false);
    }
    ties->deepest = MAX(ties->deepest, tie.depth + longest);
    return keys;
}

void split_by_pivot(struct ties *ties, struct tie whole, const struct landmarks *landmarks)
{
    suffix_word *words = ties->words;
    struct pivot_keys keys = compare_with_pivot(ties, whole, landmarks);
    sort_by_key(words + whole.first, ties->spare, whole.count);
    for (uint32_t at = whole.first, end = at + whole.count; at < end;) {
        uint32_t key = key_of(words[at]), length = match_of_key(keys, key);
        struct tie part = {at, 1, whole.depth + length, whole.lcp_next, whole.key_end, false};
        for (at++; at < end && key_of(words[at]) == key; at++)
            part.count++;
        part.wants_pivot = key == keys.reach || part.count <= MOST_FOR_PIVOT;
        if (at < end)
            part.lcp_next = whole.depth + MIN(length, match_of_key(keys, key_of(words[at])));
        bool ends_at_masked_symbol = key == keys.reach && length < keys.reach;
        if (ends_at_masked_symbol)
            leave_whole(ties, part);
        else
            add_tie(ties, part);
    }
}

/* ---- Landmarks ---- */

/* Keys each member by the number of its landmark. False if one of them has none at that offset. */
static bool key_by_landmark_numbers(const struct landmarks *landmarks, suffix_word *words,
                                    uint32_t count, uint32_t offset)
{
    for (uint32_t k = 0; k < count; k++) {
        if (k + LOOK_AHEAD < count)
            __builtin_prefetch(&landmarks->blocks[(start_of(words[k + LOOK_AHEAD]) + offset) / 64]);
        uint32_t position = start_of(words[k]) + offset;
        if (!is_landmark(landmarks, position))
            return false;
        uint32_t number = landmark_number(landmarks, position);
        __builtin_prefetch(&landmarks->rank_of_number[number]);
        words[k] = with_key(words[k], number, false);
    }
    return true;
}

static void key_by_landmark_ranks(const struct landmarks *landmarks, suffix_word *words,
                                  uint32_t count)
{
    for (uint32_t k = 0; k < count; k++) {
        uint32_t rank = landmarks->rank_of_number[key_of(words[k])];
        __builtin_prefetch(&landmarks->lcp_next[rank]);
        words[k] = with_key(words[k], rank, false);
    }
}

bool split_by_landmarks(struct ties *ties, struct tie tie, const struct landmarks *landmarks)
{
    suffix_word *words = ties->words + tie.first;
    uint32_t start = start_of(words[0]);
    uint32_t offset = next_landmark(landmarks, start, start + tie.depth) - start;
    if (offset == tie.depth || !key_by_landmark_numbers(landmarks, words, tie.count, offset))
        return false;
    key_by_landmark_ranks(landmarks, words, tie.count);
    sort_by_distinct_key(words, ties->spare, tie.count);

    uint32_t longest = 0;
    for (uint32_t k = 0; k + 1 < tie.count; k++) {
        uint32_t lcp = offset + lcp_of_ranks(landmarks, key_of(words[k]), key_of(words[k + 1]));
        if (lcp == offset) /* The landmarks are in different buckets, and soon part ways. */
            lcp = tie.depth + match_suffixes(&ties->matcher, start_of(words[k]) + tie.depth,
                                             start_of(words[k + 1]) + tie.depth, UINT32_MAX)
                                  .length;
        longest = MAX(longest, lcp);
        words[k] = as_leaf(words[k], lcp);
    }
    words[tie.count - 1] = as_leaf(words[tie.count - 1], tie.lcp_next);
    ties->deepest = MAX(ties->deepest, longest);
    return true;
}
