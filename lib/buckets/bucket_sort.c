/*
 * The words of a bucket come with keys. Sorting by key orders most of them, and the first bit in
 * which two neighbours' keys differ gives their common prefix. Equal keys make a *tie*, which is
 * split again and again, in one of four ways:
 *
 *   - Two suffixes are simply compared.
 *   - A large tie gets the next 15 symbols as new keys. That suits old repeats, whose copies soon
 *     part ways.
 *   - A small tie, or one that keys hardly split, is compared with a *pivot*, one of its members.
 *     Those that leave the pivot downwards come first, the earliest to leave first; those that
 *     leave it upwards come last, the earliest last. Only those that leave together still tie.
 *   - If two members overlap, the tie's prefix has their distance as a period. The pivot is then
 *     that period repeated for ever, and a member leaves it where its tandem array ends. Each is
 *     compared with itself, one period back, and the matcher remembers that one distance.
 *
 * A comparison with a pivot goes no further than the least distance between members. By then they
 * overlap, so an array of L symbols never costs L^2.
 *
 * Keys that are cut by a break give the right order but no common prefix. Their ties go to a pivot,
 * and the *doubts* beside them are settled when the neighbours are known.
 */
#include "buckets/bucket_sort.h"

#include "buckets/key_sort.h"
#include "buckets/loners.h"

enum {
    MOST_FOR_PIVOT = 6,
    MAX_REACH = 1 << 28, /* twice that fits a key */
    LOOK_AHEAD = 16,
    TIES_AHEAD = 4,
    SYMBOLS_PER_WORK = 1024,
    LEAST_SHARE_FOR_RATE = 12,
    MOST_OVERSPENT = 2,
    WORK_PER_PAYMENT = 1 << 12,
    MOST_KEPT_SPARE = 1 << 21
};

/* The words [first, first + count), whose suffixes share `depth` symbols. */
struct tie {
    uint32_t first, count, depth;
    uint32_t with_next; /* of whichever comes last */
    bool wants_pivot;
};

/* A leaf whose common prefix with the next is at least `depth`, and may end sooner than the keys
 * say. */
struct doubt {
    uint32_t leaf, depth;
};

static inline void prefetch_member(const struct bucket_sorter *sorter, struct tie tie, uint32_t k)
{
    if (k >= tie.count)
        return;
    const struct packed_text *packed = sorter->matcher.packed;
    uint32_t position = start_of(sorter->words[tie.first + k]) + tie.depth;
    __builtin_prefetch(digits_address(packed, position));
    if (packed->has_short_segments) {
        __builtin_prefetch(&packed->breaks.bits[position / 64]);
        __builtin_prefetch(&packed->string.bytes[position]);
    }
}

static inline void add_tie(struct bucket_sorter *sorter, struct tie tie)
{
    if (tie.count == 1) {
        sorter->words[tie.first] = as_leaf(sorter->words[tie.first], tie.with_next);
        return;
    }
    sorter->starved |= !PUSH(&sorter->ties, tie);
}

static void add_doubts(struct bucket_sorter *sorter, struct tie whole, struct tie part)
{
    if (part.first > whole.first)
        sorter->starved |= !PUSH(&sorter->doubts, (struct doubt){part.first - 1, whole.depth});
    uint32_t end = part.first + part.count;
    if (end < whole.first + whole.count)
        sorter->starved |= !PUSH(&sorter->doubts, (struct doubt){end - 1, whole.depth});
}

static inline uint32_t common_symbols(suffix_word a, suffix_word b)
{
    return leading_zeros(a ^ b) / 2;
}

/* The keys are the symbols from `key_depth` on. */
static void split_by_keys(struct bucket_sorter *sorter, struct tie whole, uint32_t key_depth)
{
    suffix_word *words = sorter->words;
    sort_by_key(words + whole.first, sorter->spare, whole.count);
    sorter->deepest = MAX(sorter->deepest, key_depth + KEY_SYMBOLS);
    for (uint32_t at = whole.first, end = at + whole.count; at < end;) {
        for (; at + 1 < end && key_of(words[at] ^ words[at + 1]) != 0 && !is_cut(words[at]); at++)
            words[at] = as_leaf(words[at], key_depth + common_symbols(words[at], words[at + 1]));

        struct tie part = {.first = at, .depth = key_depth + KEY_SYMBOLS};
        suffix_word model = words[at], flags = model;
        for (at++; at < end && key_of(words[at] ^ model) == 0; at++)
            flags |= words[at];
        part.count = at - part.first;
        part.with_next = at < end ? key_depth + common_symbols(model, words[at]) : whole.with_next;
        part.wants_pivot =
            is_cut(flags) || part.count <= MOST_FOR_PIVOT || part.count > whole.count / 2;
        if (is_cut(flags)) {
            part.depth = whole.depth;
            add_doubts(sorter, whole, part);
        }
        add_tie(sorter, part);
    }
}

static void split_by_next_symbols(struct bucket_sorter *sorter, struct tie tie)
{
    const struct packed_text *packed = sorter->matcher.packed;
    suffix_word *words = sorter->words + tie.first;
    for (uint32_t k = 0; k < tie.count; k++) {
        prefetch_member(sorter, tie, k + LOOK_AHEAD);
        uint32_t position = start_of(words[k]) + tie.depth, end = next_break(packed, position);
        bool cut = end - position < KEY_SYMBOLS;
        uint64_t window = cut ? window_cut_at(packed, position, end) : window_at(packed, position);
        words[k] = with_key(words[k], key_of(window), cut);
    }
    split_by_keys(sorter, tie, tie.depth);
}

static void split_pair(struct bucket_sorter *sorter, struct tie tie)
{
    suffix_word *pair = sorter->words + tie.first, a = pair[0], b = pair[1];
    struct match match = match_suffixes(&sorter->matcher, start_of(a) + tie.depth,
                                        start_of(b) + tie.depth, UINT32_MAX);
    sorter->deepest = MAX(sorter->deepest, tie.depth + match.length);
    pair[0] = as_leaf(match.order > 0 ? b : a, tie.depth + match.length);
    pair[1] = as_leaf(match.order > 0 ? a : b, tie.with_next);
}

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

/* Keys below `reach` have left the pivot downwards, and those above it upwards. */
struct pivot_round {
    uint32_t reach;
    uint32_t stayed; /* how far those with the key `reach` match: less only up to a masked symbol */
};

static uint32_t length_of_key(struct pivot_round round, uint32_t key)
{
    return key == round.reach ? round.stayed : MIN(key, 2 * round.reach - key);
}

static struct pivot_round compare_with_pivot(struct bucket_sorter *sorter, struct tie tie)
{
    suffix_word *words = sorter->words + tie.first;
    uint32_t period = least_distance(words, tie.count);
    bool periodic = period < tie.depth || period == 1;
    uint32_t reach =
        periodic ? MAX_REACH : MAX(period, sorter->matcher.packed->tuning->least_reach);
    struct pivot_round round = {MIN(reach, MAX_REACH), MIN(reach, MAX_REACH)};
    uint32_t pivot = start_of(words[tie.count / 2]) + tie.depth, longest = 0;
    for (uint32_t k = 0; k < tie.count; k++) {
        prefetch_member(sorter, tie, k + LOOK_AHEAD);
        uint32_t position = start_of(words[k]) + tie.depth, key = round.reach;
        uint32_t other = periodic ? position - period : pivot;
        if (position != other) {
            struct match match = match_suffixes(&sorter->matcher, position, other, round.reach);
            longest = MAX(longest, match.length);
            if (match.order == 0)
                round.stayed = match.length;
            else
                key = match.order < 0 ? match.length : 2 * round.reach - match.length;
        }
        words[k] = with_key(words[k], key, false);
    }
    sorter->deepest = MAX(sorter->deepest, tie.depth + longest);
    return round;
}

static void split_by_pivot(struct bucket_sorter *sorter, struct tie whole)
{
    suffix_word *words = sorter->words;
    struct pivot_round round = compare_with_pivot(sorter, whole);
    sort_by_key(words + whole.first, sorter->spare, whole.count);
    for (uint32_t at = whole.first, end = at + whole.count; at < end;) {
        uint32_t key = key_of(words[at]), length = length_of_key(round, key);
        struct tie part = {at, 1, whole.depth + length, whole.with_next, key == round.reach};
        bool masked = key == round.reach && length < round.reach;
        for (at++; at < end && key_of(words[at]) == key; at++)
            if (masked)
                add_tie(sorter, (struct tie){part.first++, 1, .with_next = part.depth});
        part.count = at - part.first;
        part.wants_pivot |= part.count <= MOST_FOR_PIVOT;
        if (at < end)
            part.with_next = whole.depth + MIN(length, length_of_key(round, key_of(words[at])));
        add_tie(sorter, part);
    }
}

/* Where keys differ, suffixes that agree up to a break cannot both have one symbol there. */
static void settle_doubts(struct bucket_sorter *sorter)
{
    const struct packed_text *packed = sorter->matcher.packed;
    for (size_t i = 0; i < sorter->doubts.count; i++) {
        struct doubt doubt = sorter->doubts.items[i];
        suffix_word *leaf = &sorter->words[doubt.leaf];
        uint32_t a = start_of(leaf[0]), b = start_of(leaf[1]);
        uint32_t room_a = next_break(packed, a + doubt.depth) - a;
        uint32_t room_b = next_break(packed, b + doubt.depth) - b;
        *leaf = as_leaf(*leaf, MIN(with_next_of(*leaf), MIN(room_a, room_b)));
    }
}

/*
 * Returns whether to go on. What is spent is lost either way, so only the work still to come, at
 * the rate so far, is held against the budget. The first buckets are too few to give a rate.
 */
static bool pay(struct bucket_sorter *sorter)
{
    struct work_budget *budget = sorter->budget;
    uint64_t work = sorter->work + sorter->matcher.symbols_compared / SYMBOLS_PER_WORK;
    sorter->work = sorter->matcher.symbols_compared = 0;
    double spent = (double)(atomic_fetch_add(&budget->spent, work) + work), all = budget->suffixes;
    double begun = MAX(budget->suffixes_begun, all / LEAST_SHARE_FOR_RATE);
    double allowed = all * budget->per_suffix;
    return spent / begun * (all - begun) <= allowed && spent <= MOST_OVERSPENT * allowed;
}

/* The bucket's first ties lie anywhere in the text. Their parts are then in the cache. */
static void prefetch_tie(const struct bucket_sorter *sorter, struct tie tie)
{
    for (uint32_t k = 0; k < MIN(tie.count, LOOK_AHEAD); k++) {
        prefetch_member(sorter, tie, k);
        __builtin_prefetch(
            digits_address(sorter->matcher.packed, start_of(sorter->words[tie.first + k])) + 64);
    }
}

static bool split_ties(struct bucket_sorter *sorter)
{
    size_t unfetched = sorter->ties.count;
    while (sorter->ties.count > 0 && !sorter->starved) {
        while (unfetched > 0 && unfetched + TIES_AHEAD > sorter->ties.count)
            prefetch_tie(sorter, sorter->ties.items[--unfetched]);
        struct tie tie = sorter->ties.items[--sorter->ties.count];
        if (tie.count == 2)
            split_pair(sorter, tie);
        else if (tie.wants_pivot)
            split_by_pivot(sorter, tie);
        else
            split_by_next_symbols(sorter, tie);
        sorter->work += tie.count;
        if (sorter->work >= WORK_PER_PAYMENT && !pay(sorter))
            return false;
    }
    return pay(sorter) && sorter->deepest <= MAX_WITH_NEXT;
}

static void drop_spare(struct bucket_sorter *sorter)
{
    free(sorter->spare);
    sorter->spare = NULL;
    sorter->spare_size = 0;
}

enum sort_result sort_bucket(struct bucket_sorter *sorter, struct bucket *bucket)
{
    sorter->words = bucket->words;
    sorter->ties.count = sorter->doubts.count = sorter->deepest = 0;
    sorter->budget->suffixes_begun += bucket->count;
    if (bucket->count > sorter->spare_size) {
        drop_spare(sorter);
        if (!(sorter->spare = new_dense_array((size_t)bucket->count * 9 / 8, sizeof(suffix_word))))
            return SORT_STARVED;
        sorter->spare_size = (size_t)bucket->count * 9 / 8;
    }

    if (sorter->least_length > bucket->depth)
        bucket->count = drop_loners(bucket->words, bucket->count,
                                    sorter->least_length - bucket->depth, sorter->spare);

    /* A cut may lie within the bucket's own prefix, so only its first symbol is sure. */
    split_by_keys(sorter, (struct tie){.count = bucket->count, .depth = 1}, bucket->depth);
    bool in_budget = split_ties(sorter);
    if (sorter->spare_size > MOST_KEPT_SPARE)
        drop_spare(sorter);
    if (sorter->starved)
        return SORT_STARVED;
    if (!in_budget)
        return TOO_REPETITIVE;
    settle_doubts(sorter);
    return SORTED;
}

void bucket_sorter_free(struct bucket_sorter *sorter)
{
    free(sorter->matcher.table);
    free(sorter->spare);
    free(sorter->ties.items);
    free(sorter->doubts.items);
}
