/*
 * A bucket is an array of suffixes, each with a *key* of its next few symbols
 * (keyed_suffix.h). First a sieve drops the suffixes that the answer has no use for (sieve.h); what
 * it has a use for is its *scope* (scope.h). Sorting by the keys then finishes most suffixes of a
 * genome. Suffixes with equal keys are a *tie* (ties.h).
 *
 * The ties wait on a stack. Each gets the first of these that applies, as do the smaller ties that
 * come of it. This file only chooses; ties.c describes the ways themselves.
 *
 *   1. If no node below it is in the scope, it stays whole. That holds beyond max_length, and for
 *      fewer members than min_count or least_coverage needs. It also holds if only maximal repeats
 *      are wanted and all members have the same symbol before them, since every factor below then
 *      extends to the left with the same occurrences. Most ties of near copies end here. Only a tie
 *      of inexact suffixes may have to be split first.
 *   2. Two suffixes are simply compared.
 *   3. If each member contains, at the same offset, a suffix whose rank is known from an earlier
 *      pass, those *landmarks* give the tie's whole order (landmarks.h).
 *   4. If new keys would hardly split it, the members are compared with one of them, the *pivot*.
 *      That suits near copies and tandem arrays.
 *   5. Any other gets the next symbols as new keys. That suits old repeats, whose many copies soon
 *      part ways.
 *
 * A pivot makes a tie smaller or deeper, and a tie that new keys leave as it was gets a pivot next.
 * So this ends; but on very periodic text it takes many steps. The work is therefore charged to a
 * budget (sorting.h), and the sorter gives up when that is spent, if there is another way.
 */
#include "order/buckets/bucket_sort.h"

#include "order/buckets/next_symbols.h"
#include "order/buckets/sieve.h"

enum {
    MOST_FOR_PIVOT = 6, /* members; for so few, a pivot costs no more than new keys */
    MOST_PIECES = 32,   /* so that the tails of reads, a third of a text, need not be held twice */
    TIES_AHEAD = 4,
    DIGITS_IN_LINE = 64 * DIGITS_IN_BYTE, /* of the cache */
    DIGITS_PER_ROUND = 1024,              /* that the matcher compares in the time of a round */
    BYTES_PER_ROUND = 256,                /* the same, of flat strands */
    ROUNDS_PER_CHARGE = 1 << 12,          /* since the budget is shared by all threads */
    MOST_KEPT_SPARE = 1 << 21 /* suffixes; a larger bucket is rare, and gives its memory back */
};

/* Whether all members of a tie on flat strands have the same unmasked symbol before them. */
static bool has_one_left_code(const struct ties *ties, struct tie tie)
{
    const struct strands *strands = ties->matcher.strands;
    const keyed_suffix *suffixes = ties->suffixes + tie.first;
    if (start_of(suffixes[0]) == 0) /* they are in text order */
        return false;
    uint32_t left = code_at(&strands->flat, start_of(suffixes[0]) - 1);
    for (uint32_t k = 1; k < tie.count; k++) {
        prefetch_member(ties, tie, k + MEMBERS_AHEAD);
        if (code_at(&strands->flat, start_of(suffixes[k]) - 1) != left)
            return false;
    }
    return !is_masked_code(strands, left);
}

/* The same on packed strands, where a suffix that starts at a break counts as unlike the others. */
static bool has_one_left_digit(const struct ties *ties, struct tie tie)
{
    const struct strands *strands = ties->matcher.strands;
    const keyed_suffix *suffixes = ties->suffixes + tie.first;
    unsigned digits_seen = 0;
    for (uint32_t k = 0; k < tie.count; k++) {
        prefetch_member(ties, tie, k + MEMBERS_AHEAD);
        uint64_t start = start_of(suffixes[k]);
        if (starts_segment(strands, start))
            return false;
        digits_seen |= 1U << digit_at(strands, start - 1);
        bool has_seen_two = digits_seen & (digits_seen - 1);
        if (has_seen_two)
            return false;
    }
    return true;
}

/*
 * Whether a tie may stay whole, as the scope has no node below it.
 *
 * A tie of inexact suffixes has kept a small depth, while the lcps on its two sides come from its
 * keys and may be greater. If it stayed whole, its first and last members would share more with
 * their outer neighbours than with each other, and hang from another node than the rest. So it is
 * split until it is as deep as those keys.
 *
 * A tie whose depth does not fit a leaf's suffix is split too. Its lcps will be found again by
 * comparing neighbours, which must then be in order.
 */
static bool may_stay_whole(const struct bucket_sorter *sorter, struct tie tie)
{
    struct scope scope = scope_of_pass(sorter->sorting);
    if (tie.depth < tie.least_whole ||
        tie.depth >= sorter->ties.matcher.strands->tuning->least_recomputed)
        return false;
    uint64_t most_coverage = (uint64_t)tie.count * sorter->sorting->longest_repeat;
    if (scope.least_coverage && most_coverage < *scope.least_coverage)
        return true;
    if (tie.count < scope.min_count || (scope.max_length > 0 && tie.depth > scope.max_length))
        return true;
    if (!scope.only_maximal)
        return false;
    return sorter->ties.codebook ? has_one_left_code(&sorter->ties, tie)
                                 : has_one_left_digit(&sorter->ties, tie);
}

static void resolve_tie(struct bucket_sorter *sorter, struct tie tie)
{
    struct ties *ties = &sorter->ties;
    assert(tie.count >= 2 && tie.depth >= 1);
    const struct landmarks *landmarks = landmarks_in_use(sorter->sorting);
    if (may_stay_whole(sorter, tie)) {
        leave_whole(ties, tie);
        return;
    }
    sorter->work += tie.count;
    if (tie.count == 2)
        split_two(ties, tie);
    else if (landmarks && split_by_landmarks(ties, tie, landmarks))
        return;
    else if (tie.count <= MOST_FOR_PIVOT || tie.suits_pivot)
        split_by_pivot(ties, tie, landmarks);
    else
        split_by_next_symbols(ties, tie);
}

/* Charges the budget with the sorter's latest work. Returns whether the budget still holds. */
static bool pay(struct bucket_sorter *sorter)
{
    const struct codebook *codebook = sorter->ties.codebook;
    uint64_t per_round =
        codebook ? (uint64_t)BYTES_PER_ROUND >> codebook->string.shift : DIGITS_PER_ROUND;
    uint64_t work = sorter->work + sorter->ties.matcher.symbols_compared / per_round;
    sorter->work = 0;
    sorter->ties.matcher.symbols_compared = 0;
    return charge_work(sorter->sorting, work);
}

/* Starts to load what a tie will need first: its members' landmarks, or else their text. */
static void prefetch_tie(const struct bucket_sorter *sorter, struct tie tie)
{
    const struct ties *ties = &sorter->ties;
    const struct strands *strands = ties->matcher.strands;
    const struct landmarks *landmarks = tie.count > 2 ? landmarks_in_use(sorter->sorting) : NULL;
    for (uint32_t k = 0; k < MIN(tie.count, MEMBERS_AHEAD); k++) {
        uint64_t start = start_of(ties->suffixes[tie.first + k]);
        if (landmarks) {
            prefetch(&landmarks->blocks[start / 64]);
            continue;
        }
        prefetch_member(ties, tie, k);
        if (strands->packed)
            prefetch_strands(strands, MIN(start + DIGITS_IN_LINE, strands->length));
    }
}

/*
 * Splits ties until none is left, and returns false if the sorter must give up. The ties that are
 * on the stack at first lie anywhere in the text, so each is prefetched a little before its turn.
 * Those that come of them find their text in the cache.
 */
static bool resolve_ties(struct bucket_sorter *sorter)
{
    struct ties *ties = &sorter->ties;
    size_t unfetched = ties->unsplit.count; /* at the bottom of the stack */
    while (ties->unsplit.count > 0 && !ties->no_memory) {
        for (; unfetched > 0 && unfetched + TIES_AHEAD > ties->unsplit.count; unfetched--)
            prefetch_tie(sorter, ties->unsplit.items[unfetched - 1]);
        ties->unsplit.count--;
        resolve_tie(sorter, ties->unsplit.items[ties->unsplit.count]);
        if (sorter->work >= ROUNDS_PER_CHARGE && !pay(sorter))
            return false;
    }
    return pay(sorter);
}

enum sort_result sort_bucket(struct bucket_sorter *sorter, struct bucket *bucket)
{
    struct ties *ties = &sorter->ties;
    ties->suffixes = bucket->suffixes;
    ties->unsplit.count = ties->doubts.count = ties->deepest = 0;
    sorter->sorting->suffixes_begun += bucket->count;
    struct scope scope = scope_of_pass(sorter->sorting);
    bool is_bounded = scope.max_length > 0 &&
                      scope.max_length < ties->matcher.strands->tuning->least_recomputed - 1;
    ties->enough_depth = is_bounded ? scope.max_length + 1 : UINT32_MAX;
    ties->least_count = scope.min_count;
    ties->expects_copies = sorter->sorting->expects_copies;
    const struct codebook *codebook = ties->codebook;
    if (!sieve_bucket(bucket, scope, codebook ? codebook->shortest : 2, &ties->spare))
        return SORT_NO_MEMORY;
    split_by_first_keys(ties, bucket);
    bool in_budget = resolve_ties(sorter);
    if (ties->spare.size > MOST_KEPT_SPARE)
        spare_free(&ties->spare);
    if (ties->no_memory)
        return SORT_NO_MEMORY;
    if (!in_budget)
        return TOO_REPETITIVE;
    settle_doubts(ties);
    assert(bucket->count == 0 || stored_lcp(bucket->suffixes[bucket->count - 1]) == 0);
    if (sorter->sorting->adds_landmarks)
        landmarks_add(&sorter->sorting->next_landmarks, *bucket);
    return SORTED;
}

void bucket_sorter_open(struct bucket_sorter *sorter, struct sorting *sorting,
                        const struct order *order)
{
    *sorter = (struct bucket_sorter){.sorting = sorting, .ties.codebook = order->codebook};
    sorter->ties.piece =
        (uint32_t)MAX(order->strands.length / MOST_PIECES, order->text->tuning->least_pass);
    matcher_open(&sorter->ties.matcher, &order->strands);
}

void bucket_sorter_free(struct bucket_sorter *sorter)
{
    matcher_free(&sorter->ties.matcher);
    spare_free(&sorter->ties.spare);
    free(sorter->ties.unsplit.items);
    free(sorter->ties.doubts.items);
}
