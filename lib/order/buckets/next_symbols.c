/*
 * On packed strands a key is digits. The first bit in which two keys differ gives the lcp, and
 * equal keys make a tie that is deeper by a whole key. But from a break on, a key has made-up
 * digits (digits_up_to_break), and its suffix is inexact. N lies between G and T, so it becomes G
 * and then T for ever:
 *
 *      suffix ACGTTA    key ACGTTA
 *      suffix ACN...    key ACGTTT    the right order, but an lcp of 5 where it is 2
 *
 * So a tie with an inexact member is only as deep as its first break, and is left to a pivot. And
 * the lcps on its two sides are *doubts*, to be lowered to the break once it is known which members
 * end up there.
 *
 * On flat strands a key is the start of a bit string. It gives the order, but does not show where
 * its symbols end. So the lcps, and the depths of the smaller ties, are read from the text.
 */
#include "order/buckets/next_symbols.h"

/* Whether new keys would hardly split those members of a tie that have one key. */
static inline bool suits_pivot(const struct ties *ties, struct tie whole, uint32_t count,
                               bool by_first_keys)
{
    return count > whole.count / 2 || (by_first_keys && ties->expects_copies);
}

/* ---- Packed strands ---- */

/* Doubts the lcps between a part whose keys are inexact and its neighbours within the whole. */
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
        keyed_suffix *leaf = &ties->suffixes[doubt.leaf];
        uint64_t a = start_of(leaf[0]);
        uint64_t b = start_of(leaf[1]);
        uint64_t room_a = next_break(strands, a + doubt.depth) - a;
        uint64_t room_b = next_break(strands, b + doubt.depth) - b;
        *leaf = as_leaf(*leaf, (uint32_t)MIN(stored_lcp(*leaf), MIN(room_a, room_b)));
    }
}

/* Returns the symbols that two different keys have in common at their start. */
static inline uint32_t lcp_of_keys(keyed_suffix a, keyed_suffix b)
{
    return leading_zeros(a ^ b) / 2;
}

/*
 * Makes leaves of the suffixes from `at` on while each has a key of its own that is exact, as
 * nearly all do in a genome. Returns the first that is left, which the last suffix always is.
 */
static inline uint32_t finish_unique_keys(keyed_suffix *suffixes, uint32_t at, uint32_t end,
                                          uint32_t key_depth)
{
    for (;
         at + 1 < end && key_of(suffixes[at] ^ suffixes[at + 1]) != 0 && !is_inexact(suffixes[at]);
         at++)
        suffixes[at] =
            as_leaf(suffixes[at], key_depth + lcp_of_keys(suffixes[at], suffixes[at + 1]));
    return at;
}

/* A tie whose suffixes are sorted by keys of the symbols from `key_depth` to `key_end`. */
struct keyed_tie {
    struct tie whole;
    uint32_t key_depth, key_end;
    bool has_first_keys;
};

/* Returns how many symbols of its depth a part has before any member meets a break. */
static uint32_t depth_before_breaks(const struct ties *ties, struct tie part, uint32_t known)
{
    uint64_t depth = part.depth;
    for (uint32_t k = part.first; k < part.first + part.count; k++) {
        uint64_t start = start_of(ties->suffixes[k]);
        if (is_inexact(ties->suffixes[k]))
            depth = MIN(depth, next_break(ties->matcher.strands, start + known) - start);
    }
    return (uint32_t)depth;
}

/* Makes a tie of the suffixes from `first` on that have one key, and returns their end. */
static inline uint32_t add_equal_keys(struct ties *ties, struct keyed_tie keyed, uint32_t first)
{
    const keyed_suffix *suffixes = ties->suffixes;
    struct tie whole = keyed.whole;
    uint32_t whole_end = whole.first + whole.count;
    keyed_suffix any_member = suffixes[first]; /* all their bits together */
    uint32_t end = first + 1;
    for (; end < whole_end && key_of(suffixes[end] ^ suffixes[first]) == 0; end++)
        any_member |= suffixes[end];

    struct tie part = {.first = first,
                       .count = end - first,
                       .depth = keyed.key_end,
                       .lcp_next = whole.lcp_next,
                       .least_whole = MAX(keyed.key_end - 1, whole.least_whole),
                       .suits_pivot = suits_pivot(ties, whole, end - first, keyed.has_first_keys)};
    if (end < whole_end)
        part.lcp_next = keyed.key_depth + lcp_of_keys(suffixes[first], suffixes[end]);
    if (is_inexact(any_member)) {
        part.suits_pivot = true;
        part.depth = depth_before_breaks(ties, part, whole.depth);
        if (part.depth < part.least_whole)
            add_doubts(ties, whole, part);
    }
    add_tie(ties, part);
    return end;
}

static void split_by_digits(struct ties *ties, struct keyed_tie keyed)
{
    struct tie whole = keyed.whole;
    if (!sort_members(ties, whole))
        return;
    ties->deepest = MAX(ties->deepest, keyed.key_end);
    for (uint32_t at = whole.first, end = at + whole.count; at < end;) {
        at = finish_unique_keys(ties->suffixes, at, end, keyed.key_depth);
        at = add_equal_keys(ties, keyed, at);
    }
}

static void split_by_next_digits(struct ties *ties, struct tie tie)
{
    const struct strands *strands = ties->matcher.strands;
    keyed_suffix *suffixes = ties->suffixes + tie.first;
    for (uint32_t k = 0; k < tie.count; k++) {
        prefetch_member(ties, tie, k + MEMBERS_AHEAD);
        uint64_t position = start_of(suffixes[k]) + tie.depth;
        uint64_t end = next_break(strands, position);
        bool meets_break = end - position < KEY_SYMBOLS;
        uint64_t digits =
            meets_break ? digits_up_to_break(strands, position, end) : digits_at(strands, position);
        suffixes[k] = with_key(suffixes[k], key_of(digits), meets_break);
    }
    split_by_digits(ties, (struct keyed_tie){tie, tie.depth, tie.depth + KEY_SYMBOLS, false});
}

/* ---- Flat strands ---- */

enum {
    FLAT_AHEAD = 2 * MEMBERS_AHEAD /* as a flat text misses the cache more often */
};

/* Keys that tell the first `bits` of the bit string of so many symbols, from a depth on. */
struct flat_keys {
    uint32_t depth, symbols;
    unsigned bits;
};

/* Returns the lcp of two members whose keys differ. No masked symbol comes before that place. */
static inline uint32_t lcp_in_text(const struct string *string, keyed_suffix a, keyed_suffix b,
                                   uint32_t known)
{
    uint32_t of_a = (uint32_t)start_of(a) + known;
    uint32_t of_b = (uint32_t)start_of(b) + known;
    return known + match_forward(string, of_a, of_b, string->length - MAX(of_a, of_b));
}

static void split_by_bits(struct ties *ties, struct tie whole, struct flat_keys keys)
{
    const struct codebook codebook = *ties->codebook;
    const keyed_suffix *suffixes = ties->suffixes;
    if (!sort_members(ties, whole))
        return;
    ties->deepest = MAX(ties->deepest, keys.depth + keys.symbols);
    /* New keys have brought their text into the cache, but the first ones have not. */
    uint32_t fetched = keys.depth > 0 ? UINT32_MAX : whole.first;
    for (uint32_t at = whole.first, end = at + whole.count; at < end;) {
        keyed_suffix first = suffixes[at];
        struct tie part = {.first = at, .count = 1, .lcp_next = whole.lcp_next};
        for (at++; at < end && key_of(suffixes[at] ^ first) == 0; at++)
            part.count++;
        for (; fetched < MIN(at + FLAT_AHEAD, end); fetched++)
            prefetch(code_address(&codebook.string, start_of(suffixes[fetched]) + whole.depth));
        if (at < end)
            part.lcp_next = lcp_in_text(&codebook.string, first, suffixes[at], whole.depth);
        if (part.count > 1) {
            uint32_t position = (uint32_t)start_of(first) + keys.depth;
            part.depth = keys.depth + whole_symbols(&codebook, position, keys.symbols, keys.bits);
            part.suits_pivot = suits_pivot(ties, whole, part.count, keys.depth == 0);
        }
        add_tie(ties, part);
    }
}

static void split_by_next_bits(struct ties *ties, struct tie tie)
{
    const struct codebook codebook = *ties->codebook;
    struct flat_keys keys = {tie.depth, symbols_for_bits(&codebook, KEY_BITS), KEY_BITS};
    keyed_suffix *suffixes = ties->suffixes + tie.first;
    for (uint32_t k = 0; k < tie.count; k++) {
        if (k + FLAT_AHEAD < tie.count)
            prefetch(
                code_address(&codebook.string, start_of(suffixes[k + FLAT_AHEAD]) + tie.depth));
        uint64_t bit_string =
            bit_string_from(&codebook, (uint32_t)start_of(suffixes[k]) + tie.depth, keys.symbols);
        suffixes[k] = with_key(suffixes[k], key_of(bit_string), false);
    }
    split_by_bits(ties, tie, keys);
}

/* ---- Either ---- */

void split_by_first_keys(struct ties *ties, const struct bucket *bucket)
{
    struct prefix prefix = bucket->prefix;
    if (ties->codebook) {
        split_by_bits(ties, (struct tie){.count = bucket->count, .depth = prefix.depth},
                      (struct flat_keys){0, prefix.keyed_symbols, prefix.bits + FIRST_KEY_BITS});
        return;
    }
    /* A break may lie within the prefix, so the members are sure to share only one symbol. */
    struct tie whole = {.count = bucket->count, .depth = 1};
    split_by_digits(ties, (struct keyed_tie){whole, prefix.depth, prefix.keyed_symbols, true});
}

void split_by_next_symbols(struct ties *ties, struct tie tie)
{
    if (ties->codebook)
        split_by_next_bits(ties, tie);
    else
        split_by_next_digits(ties, tie);
}
