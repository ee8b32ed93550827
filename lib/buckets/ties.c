/*
 * The ways to split a tie. A tie of two is simply compared. All other ways take the same three
 * steps: give each member a key, sort by it, and read the lcps of neighbours from their keys.
 * Members with equal keys are a smaller tie. The ways differ in what a key is.
 *
 * The next symbols. The first bit in which two keys differ gives the lcp, and equal keys make a tie
 * that is deeper by a whole key. But from a break on, a key has made-up digits (digits_cut_at), and
 * its word is cut. N lies between G and T, so it becomes G and then T for ever:
 *
 *      suffix ACGTTA    key ACGTTA
 *      suffix ACN...    key ACGTTT    the right order, but an lcp of 5 where it is 2
 *
 * So a tie with a cut member keeps the old depth, and is left to a pivot. And the lcps on its two
 * sides are *doubts*, to be lowered to the break once it is known which members end up there.
 *
 * A pivot. Each member is compared with one of them for a number of symbols, the *reach*. Its key
 * says after how many it *leaves* the pivot, and to which side. With the pivot ACGT and a reach of
 * 4:
 *
 *      AA..   leaves downwards after 1     key 1
 *      ACA.   leaves downwards after 2     key 2
 *      ACGT   stays                        key 4, the reach
 *      ACT.   leaves upwards after 2       key 6, twice the reach less 2
 *      AG..   leaves upwards after 1       key 7
 *
 * So the keys sort as the suffixes do, and the lcp of two neighbours is the lesser of their
 * matches. One such step takes near copies hundreds of symbols deeper, where the next symbols take
 * them 14.
 *
 * A periodic pivot. In a tandem array of L symbols the members overlap each other, and comparing
 * each with one of them to the end would cost L^2. So the reach is only the least distance between
 * members, or a few hundred symbols if that is more. Once the depth exceeds that distance, two
 * members overlap, and the distance is a period of the tie's prefix. The pivot is then that period
 * repeated for ever, which a member leaves where its array ends. To find that place, a member is
 * compared with itself one period back. All those comparisons have one distance, so the matcher
 * remembers them.
 *
 * Landmarks. The key is the rank of the member's landmark (landmarks.h). No two share one, so this
 * finishes the tie.
 */
#include "buckets/ties.h"

#include "buckets/key_sort.h"

enum {
    MOST_FOR_PIVOT = 6,      /* members; for so few, a pivot costs no more than new keys */
    MAX_REACH = 1 << 26,     /* twice that fits a key */
    MOST_TO_LANDMARK = 4096, /* the symbols of a pivot in which a landmark is sought */
    LOOK_AHEAD = 16
};

/* Makes a tie of one member a leaf, and stacks any other to be split. */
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

void split_two(struct ties *ties, struct tie tie)
{
    assert(tie.count == 2);
    suffix_word *words = ties->words + tie.first;
    suffix_word a = words[0];
    suffix_word b = words[1];
    struct match match = match_suffixes(&ties->matcher, start_of(a) + tie.depth,
                                        start_of(b) + tie.depth, UINT32_MAX);
    ties->deepest = MAX(ties->deepest, tie.depth + match.length);
    words[0] = as_leaf(match.order > 0 ? b : a, tie.depth + match.length);
    words[1] = as_leaf(match.order > 0 ? a : b, tie.lcp_next);
}

/* ---- The next symbols ---- */

/* Doubts the lcps between a part whose keys are cut and its neighbours within the whole. */
static void add_doubts(struct ties *ties, struct tie whole, struct tie part)
{
    if (part.first > whole.first)
        ties->no_memory |= !PUSH(&ties->doubts, (struct doubt){part.first - 1, whole.depth});
    uint32_t end = part.first + part.count;
    if (end < whole.first + whole.count)
        ties->no_memory |= !PUSH(&ties->doubts, (struct doubt){end - 1, whole.depth});
}

/*
 * A doubted lcp is right up to the first break that either suffix meets. It cannot go on from
 * there: if both had the same symbol at that place, they would have the same made-up digits, and
 * their keys would not differ.
 */
void settle_doubts(struct ties *ties)
{
    const struct strands *strands = ties->matcher.strands;
    for (size_t i = 0; i < ties->doubts.count; i++) {
        struct doubt doubt = ties->doubts.items[i];
        suffix_word *leaf = &ties->words[doubt.leaf];
        uint64_t a = start_of(leaf[0]);
        uint64_t b = start_of(leaf[1]);
        uint64_t room_a = next_break(strands, a + doubt.depth) - a;
        uint64_t room_b = next_break(strands, b + doubt.depth) - b;
        *leaf = as_leaf(*leaf, (uint32_t)MIN(lcp_next_of(*leaf), MIN(room_a, room_b)));
    }
}

/* Returns the symbols that two different keys have in common at their start. */
static inline uint32_t lcp_of_keys(suffix_word a, suffix_word b)
{
    return leading_zeros(a ^ b) / 2;
}

/*
 * Makes leaves of the words from `at` on while each has a key of its own that is not cut, as nearly
 * all do in a genome. Returns the first that is left, which the last word always is.
 */
static inline uint32_t finish_unique_keys(suffix_word *words, uint32_t at, uint32_t end,
                                          uint32_t key_depth)
{
    for (; at + 1 < end && key_of(words[at] ^ words[at + 1]) != 0 && !is_cut(words[at]); at++)
        words[at] = as_leaf(words[at], key_depth + lcp_of_keys(words[at], words[at + 1]));
    return at;
}

/* A tie whose words are sorted by keys of the symbols from `key_depth` to `key_end`. */
struct keyed_tie {
    struct tie whole;
    uint32_t key_depth, key_end;
};

/* Makes a tie of the words from `first` on that have one key, and returns their end. */
static inline uint32_t add_equal_keys(struct ties *ties, struct keyed_tie keyed, uint32_t first)
{
    const suffix_word *words = ties->words;
    struct tie whole = keyed.whole;
    uint32_t whole_end = whole.first + whole.count;
    suffix_word any_member = words[first]; /* their bits together: it is cut if one of them is */
    uint32_t end = first + 1;
    for (; end < whole_end && key_of(words[end] ^ words[first]) == 0; end++)
        any_member |= words[end];

    struct tie part = {.first = first,
                       .count = end - first,
                       .depth = keyed.key_end,
                       .lcp_next = whole.lcp_next,
                       .key_end = MAX(keyed.key_end, whole.key_end)};
    if (end < whole_end)
        part.lcp_next = keyed.key_depth + lcp_of_keys(words[first], words[end]);
    part.wants_pivot =
        part.count <= MOST_FOR_PIVOT || is_cut(any_member) || part.count > whole.count / 2;
    if (is_cut(any_member)) {
        part.depth = whole.depth;
        add_doubts(ties, whole, part);
    }
    add_tie(ties, part);
    return end;
}

void split_by_keys(struct ties *ties, struct tie whole, uint32_t key_depth, uint32_t key_symbols)
{
    struct keyed_tie keyed = {whole, key_depth, key_depth + key_symbols};
    sort_by_key(ties->words + whole.first, ties->spare, whole.count);
    ties->deepest = MAX(ties->deepest, keyed.key_end);
    for (uint32_t at = whole.first, end = at + whole.count; at < end;) {
        at = finish_unique_keys(ties->words, at, end, key_depth);
        at = add_equal_keys(ties, keyed, at);
    }
}

void split_by_next_symbols(struct ties *ties, struct tie tie)
{
    const struct strands *strands = ties->matcher.strands;
    suffix_word *words = ties->words + tie.first;
    for (uint32_t k = 0; k < tie.count; k++) {
        prefetch_member(ties, tie, k + LOOK_AHEAD);
        uint64_t position = start_of(words[k]) + tie.depth;
        uint64_t end = next_break(strands, position);
        bool cut = end - position < KEY_SYMBOLS;
        uint64_t digits =
            cut ? digits_cut_at(strands, position, end) : digits_at(strands, position);
        words[k] = with_key(words[k], key_of(digits), cut);
    }
    split_by_keys(ties, tie, tie.depth, KEY_SYMBOLS);
}

/* ---- A pivot ---- */

/*
 * Returns the least distance between two members. They are filed in text order, and every sort is
 * stable, so a tie is still in that order.
 */
static uint64_t least_distance(const suffix_word *words, uint32_t count)
{
    uint64_t least = UINT64_MAX;
    for (uint32_t k = 1; k < count; k++) {
        assert(start_of(words[k - 1]) < start_of(words[k]));
        least = MIN(least, start_of(words[k]) - start_of(words[k - 1]));
    }
    return least;
}

/* What it takes to turn a match with the pivot into a key, and back. */
struct pivot_keys {
    uint32_t reach;
    /*
     * The reach, unless the pivot has a masked symbol before that. Then all that stay stop there.
     */
    uint32_t match_if_staying;
};

static uint32_t key_of_match(struct pivot_keys keys, struct match match)
{
    if (match.order == 0)
        return keys.reach;
    return match.order < 0 ? match.length : 2 * keys.reach - match.length;
}

static uint32_t match_of_key(struct pivot_keys keys, uint32_t key)
{
    return key == keys.reach ? keys.match_if_staying : MIN(key, 2 * keys.reach - key);
}

/*
 * Shortens a reach to the pivot's next landmark and the GRANULE_SYMBOLS that make it one. The
 * members that stay then have that landmark too, and need no further comparison.
 */
static uint32_t reach_to_landmark(const struct landmarks *landmarks, const struct strands *strands,
                                  uint64_t pivot, uint32_t reach)
{
    uint64_t end = pivot + MIN(reach, MIN(strands->length - pivot, MOST_TO_LANDMARK));
    uint64_t landmark = next_landmark(landmarks, pivot, end);
    return landmark < end ? (uint32_t)(landmark - pivot) + GRANULE_SYMBOLS : reach;
}

struct pivot {
    bool is_periodic;
    uint32_t period;   /* if it is periodic */
    uint64_t position; /* otherwise: where the middle member goes on after the tie's depth */
    uint32_t reach;
};

static struct pivot choose_pivot(const struct ties *ties, struct tie tie,
                                 const struct landmarks *landmarks)
{
    const struct strands *strands = ties->matcher.strands;
    const suffix_word *words = ties->words + tie.first;
    uint64_t distance = least_distance(words, tie.count);
    /*
     * Members that are closer than the depth overlap, so their distance is a period of the prefix.
     * Members side by side in the text show a period of 1 even at depth 1. That is where the huge
     * tie of a run of N starts, and this spares it a round.
     */
    if (distance < tie.depth || distance == 1)
        return (struct pivot){
            .is_periodic = true, .period = (uint32_t)distance, .reach = MAX_REACH};
    uint64_t position = start_of(words[tie.count / 2]) + tie.depth;
    uint32_t reach = (uint32_t)MIN(MAX(distance, strands->tuning->least_reach), MAX_REACH);
    if (landmarks)
        reach = reach_to_landmark(landmarks, strands, position, reach);
    return (struct pivot){.position = position, .reach = reach};
}

/* Gives each member the key of its match with the pivot. */
static struct pivot_keys compare_with_pivot(struct ties *ties, struct tie tie, struct pivot pivot)
{
    suffix_word *words = ties->words + tie.first;
    struct pivot_keys keys = {.reach = pivot.reach, .match_if_staying = pivot.reach};
    uint32_t greatest = 0;
    for (uint32_t k = 0; k < tie.count; k++) {
        prefetch_member(ties, tie, k + LOOK_AHEAD);
        uint64_t position = start_of(words[k]) + tie.depth;
        uint64_t other = pivot.is_periodic ? position - pivot.period : pivot.position;
        uint32_t key = keys.reach; /* the pivot itself stays */
        if (position != other) {
            struct match match = match_suffixes(&ties->matcher, position, other, keys.reach);
            greatest = MAX(greatest, match.length);
            if (match.order == 0)
                keys.match_if_staying = match.length;
            key = key_of_match(keys, match);
        }
        words[k] = with_key(words[k], key, false);
    }
    ties->deepest = MAX(ties->deepest, tie.depth + greatest);
    return keys;
}

void split_by_pivot(struct ties *ties, struct tie whole, const struct landmarks *landmarks)
{
    suffix_word *words = ties->words;
    struct pivot_keys keys = compare_with_pivot(ties, whole, choose_pivot(ties, whole, landmarks));
    sort_by_key(words + whole.first, ties->spare, whole.count);
    for (uint32_t at = whole.first, end = at + whole.count; at < end;) {
        uint32_t key = key_of(words[at]);
        uint32_t length = match_of_key(keys, key);
        struct tie part = {.first = at,
                           .count = 1,
                           .depth = whole.depth + length,
                           .lcp_next = whole.lcp_next,
                           .key_end = whole.key_end};
        for (at++; at < end && key_of(words[at]) == key; at++)
            part.count++;
        /* Those that stay are near copies. Those that leave together may differ right after. */
        part.wants_pivot = key == keys.reach || part.count <= MOST_FOR_PIVOT;
        if (at < end)
            part.lcp_next = whole.depth + MIN(length, match_of_key(keys, key_of(words[at])));
        /* A masked symbol matches nothing, so those that all meet one have no order to find. */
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
            prefetch(&landmarks->blocks[(start_of(words[k + LOOK_AHEAD]) + offset) / 64]);
        uint64_t position = start_of(words[k]) + offset;
        if (!is_landmark(landmarks, position))
            return false;
        uint32_t number = landmark_number(landmarks, position);
        prefetch(&landmarks->rank_of_number[number]);
        words[k] = with_key(words[k], number, false);
    }
    return true;
}

/*
 * Replaces those numbers by the ranks. It is a loop of its own, so that the loads which the first
 * one started have time to arrive.
 */
static void key_by_landmark_ranks(const struct landmarks *landmarks, suffix_word *words,
                                  uint32_t count)
{
    for (uint32_t k = 0; k < count; k++) {
        uint32_t rank = landmarks->rank_of_number[key_of(words[k])];
        prefetch(&landmarks->lcp_next[rank]);
        words[k] = with_key(words[k], rank, false);
    }
}

bool split_by_landmarks(struct ties *ties, struct tie tie, const struct landmarks *landmarks)
{
    suffix_word *words = ties->words + tie.first;
    uint64_t start = start_of(words[0]);
    /*
     * The first member's first landmark within the shared prefix. The others have one there too,
     * unless the symbols that make it one reach beyond that prefix.
     */
    uint32_t offset = (uint32_t)(next_landmark(landmarks, start, start + tie.depth) - start);
    if (offset == tie.depth || !key_by_landmark_numbers(landmarks, words, tie.count, offset))
        return false;
    key_by_landmark_ranks(landmarks, words, tie.count);
    sort_by_distinct_key(words, ties->spare, tie.count);

    uint32_t longest = 0;
    for (uint32_t k = 0; k + 1 < tie.count; k++) {
        uint32_t lcp = offset + lcp_of_ranks(landmarks, key_of(words[k]), key_of(words[k + 1]));
        if (lcp == offset) /* The landmarks are in different buckets, so a comparison soon ends. */
            lcp = extend_lcp(&ties->matcher, start_of(words[k]), start_of(words[k + 1]), tie.depth);
        assert(lcp >= MIN(tie.depth, MAX_LCP));
        longest = MAX(longest, lcp);
        words[k] = as_leaf(words[k], lcp);
    }
    words[tie.count - 1] = as_leaf(words[tie.count - 1], tie.lcp_next);
    ties->deepest = MAX(ties->deepest, longest);
    return true;
}
