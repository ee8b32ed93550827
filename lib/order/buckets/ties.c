/*
 * The ways to split a tie. A tie of two is simply compared. All other ways take the same three
 * steps: give each member a key, sort by it, and read the lcps of neighbours from their keys.
 * Members with equal keys are a smaller tie. The ways differ in what a key is.
 *
 * The next symbols. next_symbols.c has that way.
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
 * them 14 at most in a genome. The true key is twice that, and 1 more for a read that leaves by
 * ending, as the separator is the greatest symbol. Those need no further step.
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
#include "order/buckets/ties.h"

enum {
    MAX_REACH = 1 << 25,    /* four times that fits a key */
    MOST_TO_LANDMARK = 4096 /* the symbols of a pivot in which a landmark is sought */
};

void leave_whole(struct ties *ties, struct tie tie)
{
    keyed_suffix *suffixes = ties->suffixes + tie.first;
    for (uint32_t k = 0; k + 1 < tie.count; k++)
        suffixes[k] = as_leaf(suffixes[k], tie.depth);
    suffixes[tie.count - 1] = as_leaf(suffixes[tie.count - 1], tie.lcp_next);
}

/* Returns how far the members need to be compared. */
static uint32_t useful_reach(const struct ties *ties, struct tie tie)
{
    uint32_t enough = MAX(tie.least_whole, tie.count < ties->least_count ? 0 : ties->enough_depth);
    return tie.depth < enough ? enough - tie.depth : UINT32_MAX;
}

void split_two(struct ties *ties, struct tie tie)
{
    assert(tie.count == 2);
    keyed_suffix *suffixes = ties->suffixes + tie.first;
    keyed_suffix a = suffixes[0];
    keyed_suffix b = suffixes[1];
    struct match match = match_suffixes(&ties->matcher, start_of(a) + tie.depth,
                                        start_of(b) + tie.depth, useful_reach(ties, tie));
    ties->deepest = MAX(ties->deepest, tie.depth + match.length);
    suffixes[0] = as_leaf(match.order > 0 ? b : a, tie.depth + match.length);
    suffixes[1] = as_leaf(match.order > 0 ? a : b, tie.lcp_next);
}

/* ---- A pivot ---- */

/*
 * Returns the least distance between two members. They are filed in text order, and every sort is
 * stable, so a tie is still in that order.
 */
static uint64_t least_distance(const keyed_suffix *suffixes, uint32_t count)
{
    uint64_t least = UINT64_MAX;
    for (uint32_t k = 1; k < count; k++) {
        assert(start_of(suffixes[k - 1]) < start_of(suffixes[k]));
        least = MIN(least, start_of(suffixes[k]) - start_of(suffixes[k - 1]));
    }
    return least;
}

/* What it takes to turn a match with the pivot into a key, and back. */
struct pivot_keys {
    uint32_t reach;
    uint32_t match_if_staying; /* less than the reach if a masked symbol in the pivot stops all */
};

static uint32_t key_of_match(struct pivot_keys keys, struct match match)
{
    if (match.order == 0)
        return 2 * keys.reach;
    uint32_t place = match.order < 0 ? match.length : 2 * keys.reach - match.length;
    return 2 * place + (match.leaves_at_separator ? 1 : 0);
}

static uint32_t match_of_key(struct pivot_keys keys, uint32_t key)
{
    uint32_t place = key / 2;
    return place == keys.reach ? keys.match_if_staying : MIN(place, 2 * keys.reach - place);
}

/*
 * Shortens a reach to the pivot's next landmark and the symbols that make it one. The
 * members that stay then have that landmark too, and need no further comparison.
 */
static uint32_t reach_to_landmark(const struct landmarks *landmarks, const struct strands *strands,
                                  uint64_t pivot, uint32_t reach)
{
    uint64_t end = pivot + MIN(reach, MIN(strands->length - pivot, MOST_TO_LANDMARK));
    uint64_t landmark = next_landmark(landmarks, pivot, end);
    return landmark < end ? (uint32_t)(landmark - pivot) + landmarks->telling_symbols : reach;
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
    const keyed_suffix *suffixes = ties->suffixes + tie.first;
    uint64_t distance = least_distance(suffixes, tie.count);
    /* Members closer than the depth overlap, so their distance is a period of the prefix. */
    if (distance < tie.depth)
        return (struct pivot){
            .is_periodic = true, .period = (uint32_t)distance, .reach = MAX_REACH};
    uint64_t position = start_of(suffixes[tie.count / 2]) + tie.depth;
    uint32_t reach = (uint32_t)MIN(MAX(distance, strands->tuning->least_reach), MAX_REACH);
    if (useful_reach(ties, tie) <= reach)
        reach = useful_reach(ties, tie);
    else if (landmarks)
        reach = reach_to_landmark(landmarks, strands, position, reach);
    return (struct pivot){.position = position, .reach = reach};
}

/* Gives each member the key of its match with the pivot. */
static struct pivot_keys compare_with_pivot(struct ties *ties, struct tie tie, struct pivot pivot)
{
    keyed_suffix *suffixes = ties->suffixes + tie.first;
    struct pivot_keys keys = {.reach = pivot.reach, .match_if_staying = pivot.reach};
    uint32_t greatest = 0;
    for (uint32_t k = 0; k < tie.count; k++) {
        prefetch_member(ties, tie, k + MEMBERS_AHEAD);
        uint64_t position = start_of(suffixes[k]) + tie.depth;
        uint64_t other = pivot.is_periodic ? position - pivot.period : pivot.position;
        uint32_t key = 2 * keys.reach; /* the pivot itself stays */
        if (position != other) {
            struct match match = match_suffixes(&ties->matcher, position, other, keys.reach);
            greatest = MAX(greatest, match.length);
            if (match.order == 0)
                keys.match_if_staying = match.length;
            key = key_of_match(keys, match);
        }
        suffixes[k] = with_key(suffixes[k], key, false);
    }
    ties->deepest = MAX(ties->deepest, tie.depth + greatest);
    return keys;
}

void split_by_pivot(struct ties *ties, struct tie whole, const struct landmarks *landmarks)
{
    keyed_suffix *suffixes = ties->suffixes;
    struct pivot_keys keys = compare_with_pivot(ties, whole, choose_pivot(ties, whole, landmarks));
    if (!sort_members(ties, whole))
        return;
    for (uint32_t at = whole.first, end = at + whole.count; at < end;) {
        uint32_t key = key_of(suffixes[at]);
        uint32_t length = match_of_key(keys, key);
        struct tie part = {.first = at,
                           .count = 1,
                           .depth = whole.depth + length,
                           .lcp_next = whole.lcp_next,
                           .least_whole = whole.least_whole};
        for (at++; at < end && key_of(suffixes[at]) == key; at++)
            part.count++;
        /* Those that stay are near copies. Those that leave together may differ right after. */
        bool stays = key == 2 * keys.reach;
        part.suits_pivot = stays;
        if (at < end)
            part.lcp_next = whole.depth + MIN(length, match_of_key(keys, key_of(suffixes[at])));
        /* A masked symbol matches nothing, so those that all meet one have no order to find. */
        bool ends_at_masked_symbol = stays ? length < keys.reach : key % 2 == 1;
        if (ends_at_masked_symbol)
            leave_whole(ties, part);
        else
            add_tie(ties, part);
    }
}

/* ---- Landmarks ---- */

/* Keys each member by the number of its landmark. False if one of them has none at that offset. */
static bool key_by_landmark_numbers(const struct landmarks *landmarks, keyed_suffix *suffixes,
                                    uint32_t count, uint32_t offset)
{
    for (uint32_t k = 0; k < count; k++) {
        if (k + MEMBERS_AHEAD < count)
            prefetch(&landmarks->blocks[(start_of(suffixes[k + MEMBERS_AHEAD]) + offset) / 64]);
        uint64_t position = start_of(suffixes[k]) + offset;
        if (!is_landmark(landmarks, position))
            return false;
        uint32_t number = landmark_number(landmarks, position);
        prefetch(&landmarks->rank_of_number[number]);
        suffixes[k] = with_key(suffixes[k], number, false);
    }
    return true;
}

/*
 * Replaces those numbers by the ranks. It is a loop of its own, so that the loads which the first
 * one started have time to arrive.
 */
static void key_by_landmark_ranks(const struct landmarks *landmarks, keyed_suffix *suffixes,
                                  uint32_t count)
{
    for (uint32_t k = 0; k < count; k++) {
        uint32_t rank = landmarks->rank_of_number[key_of(suffixes[k])];
        prefetch(&landmarks->lcp_next[rank]);
        suffixes[k] = with_key(suffixes[k], rank, false);
    }
}

bool split_by_landmarks(struct ties *ties, struct tie tie, const struct landmarks *landmarks)
{
    keyed_suffix *suffixes = ties->suffixes + tie.first;
    uint64_t start = start_of(suffixes[0]);
    /*
     * The first member's first landmark within the shared prefix. The others have one there too,
     * unless the symbols that make it one reach beyond that prefix.
     */
    uint32_t offset = (uint32_t)(next_landmark(landmarks, start, start + tie.depth) - start);
    if (offset == tie.depth || !key_by_landmark_numbers(landmarks, suffixes, tie.count, offset))
        return false;
    key_by_landmark_ranks(landmarks, suffixes, tie.count);
    if (!sort_by_distinct_key(suffixes, tie.count, &ties->spare)) {
        ties->no_memory = true;
        return true;
    }

    uint32_t longest = 0;
    for (uint32_t k = 0; k + 1 < tie.count; k++) {
        uint32_t lcp =
            offset + lcp_of_ranks(landmarks, key_of(suffixes[k]), key_of(suffixes[k + 1]));
        if (lcp == offset) /* The landmarks are in different buckets, so a comparison soon ends. */
            lcp = extend_lcp(&ties->matcher, start_of(suffixes[k]), start_of(suffixes[k + 1]),
                             tie.depth);
        assert(lcp >= MIN(tie.depth, MAX_LCP));
        longest = MAX(longest, lcp);
        suffixes[k] = as_leaf(suffixes[k], lcp);
    }
    suffixes[tie.count - 1] = as_leaf(suffixes[tie.count - 1], tie.lcp_next);
    ties->deepest = MAX(ties->deepest, longest);
    return true;
}
