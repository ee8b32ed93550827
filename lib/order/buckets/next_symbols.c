/*
 * On packed strands a key is digits. The first bit in which two keys differ gives the lcp, and
 * equal keys make a tie that is deeper by a whole key. But from a break on, a key has made-up
 * digits (digits_cut_at), and its word is cut. N lies between G and T, so it becomes G and then T
 * for ever:
 *
 *      suffix ACGTTA    key ACGTTA
 *      suffix ACN...    key ACGTTT    the right order, but an lcp of 5 where it is 2
 *
 * So a tie with a cut member keeps the old depth, and is left to a pivot. And the lcps on its two
 * sides are *doubts*, to be lowered to the break once it is known which members end up there.
 *
 * On coded strands a key is the start of a code. It gives the order, but does not show where its
 * symbols end. So the lcps, and the depths of the smaller ties, are read from the text.
 */
#include "order/buckets/next_symbols.h"

/* Returns the traits of those members of a tie that have one key. */
static inline unsigned traits_of_part(struct tie whole, uint32_t count, bool by_first_keys)
{
    return (count > whole.count / 2 ? WAS_HARDLY_SPLIT : 0U) |
           (by_first_keys ? HAD_FIRST_KEYS : 0U);
}

/* ---- Packed strands ---- */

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
        *leaf = as_leaf(*leaf, (uint32_t)MIN(stored_lcp(*leaf), MIN(room_a, room_b)));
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
    bool has_first_keys;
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
                       .least_whole = MAX(keyed.key_end, whole.least_whole),
                       .traits = traits_of_part(whole, end - first, keyed.has_first_keys)};
    if (end < whole_end)
        part.lcp_next = keyed.key_depth + lcp_of_keys(words[first], words[end]);
    if (is_cut(any_member)) {
        part.traits |= HAD_INEXACT_KEY;
        part.depth = whole.depth;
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
        at = finish_unique_keys(ties->words, at, end, keyed.key_depth);
        at = add_equal_keys(ties, keyed, at);
    }
}

static void split_by_next_digits(struct ties *ties, struct tie tie)
{
    const struct strands *strands = ties->matcher.strands;
    suffix_word *words = ties->words + tie.first;
    for (uint32_t k = 0; k < tie.count; k++) {
        prefetch_member(ties, tie, k + MEMBERS_AHEAD);
        uint64_t position = start_of(words[k]) + tie.depth;
        uint64_t end = next_break(strands, position);
        bool cut = end - position < KEY_SYMBOLS;
        uint64_t digits =
            cut ? digits_cut_at(strands, position, end) : digits_at(strands, position);
        words[k] = with_key(words[k], key_of(digits), cut);
    }
    split_by_digits(ties, (struct keyed_tie){tie, tie.depth, tie.depth + KEY_SYMBOLS, false});
}

/* ---- Coded strands ---- */

enum {
    CODED_AHEAD = 2 * MEMBERS_AHEAD /* as a flat text misses the cache more often */
};

/* Keys that tell the first `bits` of the code of so many symbols, from a depth on. */
struct coded_keys {
    uint32_t depth, symbols;
    unsigned bits;
};

/* Returns the lcp of two members whose keys differ. No masked symbol comes before that place. */
static inline uint32_t lcp_in_text(const struct string *string, suffix_word a, suffix_word b,
                                   uint32_t known)
{
    uint32_t of_a = (uint32_t)start_of(a) + known;
    uint32_t of_b = (uint32_t)start_of(b) + known;
    return known + match_forward(string, of_a, of_b, string->length - MAX(of_a, of_b));
}

static void split_by_codes(struct ties *ties, struct tie whole, struct coded_keys keys)
{
    const struct coded_text coded = *ties->coded;
    const suffix_word *words = ties->words;
    if (!sort_members(ties, whole))
        return;
    ties->deepest = MAX(ties->deepest, keys.depth + keys.symbols);
    /* New keys have brought their text into the cache, but the first ones have not. */
    uint32_t fetched = keys.depth > 0 ? UINT32_MAX : whole.first;
    for (uint32_t at = whole.first, end = at + whole.count; at < end;) {
        suffix_word first = words[at];
        struct tie part = {.first = at, .count = 1, .lcp_next = whole.lcp_next};
        for (at++; at < end && key_of(words[at] ^ first) == 0; at++)
            part.count++;
        for (; fetched < MIN(at + CODED_AHEAD, end); fetched++)
            prefetch(code_address(&coded.string, start_of(words[fetched]) + whole.depth));
        if (at < end)
            part.lcp_next = lcp_in_text(&coded.string, first, words[at], whole.depth);
        if (part.count > 1) {
            uint32_t position = (uint32_t)start_of(first) + keys.depth;
            part.depth = keys.depth + whole_symbols(&coded, position, keys.symbols, keys.bits);
            part.traits = traits_of_part(whole, part.count, keys.depth == 0);
        }
        add_tie(ties, part);
    }
}

static void split_by_next_codes(struct ties *ties, struct tie tie)
{
    const struct coded_text coded = *ties->coded;
    struct coded_keys keys = {tie.depth, symbols_for_bits(&coded, KEY_BITS), KEY_BITS};
    suffix_word *words = ties->words + tie.first;
    for (uint32_t k = 0; k < tie.count; k++) {
        if (k + CODED_AHEAD < tie.count)
            prefetch(code_address(&coded.string, start_of(words[k + CODED_AHEAD]) + tie.depth));
        uint64_t code = code_from(&coded, (uint32_t)start_of(words[k]) + tie.depth, keys.symbols);
        words[k] = with_key(words[k], key_of(code), false);
    }
    split_by_codes(ties, tie, keys);
}

/* ---- Either ---- */

void split_by_first_keys(struct ties *ties, const struct bucket *bucket)
{
    struct prefix prefix = bucket->prefix;
    if (ties->coded) {
        split_by_codes(ties, (struct tie){.count = bucket->count, .depth = prefix.depth},
                       (struct coded_keys){0, prefix.keyed_symbols, prefix.bits + FIRST_KEY_BITS});
        return;
    }
    /* A break may lie within the prefix, so the members are sure to share only one symbol. */
    struct tie whole = {.count = bucket->count, .depth = 1};
    split_by_digits(ties, (struct keyed_tie){whole, prefix.depth, prefix.keyed_symbols, true});
}

void split_by_next_symbols(struct ties *ties, struct tie tie)
{
    if (ties->coded)
        split_by_next_codes(ties, tie);
    else
        split_by_next_digits(ties, tie);
}
