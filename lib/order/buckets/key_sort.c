/*
 * Radix sort, a *field* of the key at a time, from the least significant. It has no branch that
 * depends on the keys, and is as fast on the skewed keys of repeats as on random ones. A few
 * suffixes cannot repay its tables, so only their leading bits are sorted that way, and insertion
 * does the rest.
 *
 * Near copies bring two kinds of keys that need less. Where most suffixes have one key, only the
 * others are sorted. Distinct keys that lie close together each name their suffix's place.
 */
#include "order/buckets/key_sort.h"

#include "base/bits.h"
#include "base/memory.h"

enum {
    MOST_FOR_INSERTION = 16,
    MOST_FOR_ONE_FIELD = 64,
    MOST_FOR_TWO_FIELDS = 384,
    FIELD_BITS = 10,
    FIELDS = 3,
    MOST_PLACES = 1 << 14
};

/* Sorts the suffixes at `from`, which may be `suffixes` itself, into `suffixes`. */
static void insertion_sort(keyed_suffix *suffixes, const keyed_suffix *from, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        keyed_suffix suffix = from[i];
        keyed_suffix bound = suffix | low_bits(KEY_SHIFT); /* the greatest suffix with its key */
        keyed_suffix *hole = suffixes + i;
        for (; hole > suffixes && hole[-1] > bound; hole--)
            *hole = hole[-1];
        *hole = suffix;
    }
}

static void counts_to_starts(uint32_t *counts, size_t size)
{
    for (uint32_t field = 0, total = 0; field < size; field++) {
        uint32_t count = counts[field];
        counts[field] = total;
        total += count;
    }
}

static inline void count_fields(const keyed_suffix *suffixes, uint32_t count, uint32_t *counts,
                                unsigned shift, uint32_t mask)
{
    uint32_t i = 0;
    for (; count - i >= BATCH; i += BATCH) {
        uint32_t fields[BATCH];
        for (unsigned k = 0; k < BATCH; k++)
            fields[k] = (uint32_t)(suffixes[i + k] >> shift) & mask;
        KEEP_ORDER();
        for (unsigned k = 0; k < BATCH; k++)
            counts[fields[k]]++;
    }
    for (; i < count; i++)
        counts[suffixes[i] >> shift & mask]++;
}

static inline void distribute(keyed_suffix *to, const keyed_suffix *from, uint32_t count,
                              uint32_t *starts, unsigned shift, uint32_t mask)
{
    uint32_t i = 0;
    for (; count - i >= BATCH; i += BATCH) {
        keyed_suffix suffixes[BATCH];
        uint32_t places[BATCH];
        for (unsigned k = 0; k < BATCH; k++)
            suffixes[k] = from[i + k];
        KEEP_ORDER();
        for (unsigned k = 0; k < BATCH; k++)
            places[k] = starts[suffixes[k] >> shift & mask]++;
        KEEP_ORDER();
        for (unsigned k = 0; k < BATCH; k++)
            to[places[k]] = suffixes[k];
    }
    for (; i < count; i++)
        to[starts[from[i] >> shift & mask]++] = from[i];
}

static void sort_by_field(keyed_suffix *to, const keyed_suffix *from, uint32_t count,
                          unsigned shift, unsigned bits)
{
    uint32_t starts[1 << FIELD_BITS];
    assert(bits <= FIELD_BITS);
    uint32_t mask = (1U << bits) - 1;
    memset(starts, 0, sizeof *starts << bits);
    count_fields(from, count, starts, shift, mask);
    counts_to_starts(starts, mask + 1);
    distribute(to, from, count, starts, shift, mask);
}

/*
 * Sorts by the highest bits in which the keys differ, about as many as tell `count` suffixes apart,
 * and leaves the rest to insertion.
 */
static void sort_few(keyed_suffix *suffixes, keyed_suffix *spare, uint32_t count)
{
    uint64_t varying = 0;
    for (uint32_t i = 1; i < count; i++)
        varying |= suffixes[i] ^ suffixes[0];
    if (key_of(varying) == 0)
        return;
    unsigned bits = MIN(highest_bit(count) + 2, 8);
    unsigned top = highest_bit(varying) + 1;
    unsigned fields = count > MOST_FOR_ONE_FIELD && top > KEY_SHIFT + bits ? 2 : 1;
    unsigned shift = MAX(top - fields * bits, KEY_SHIFT);
    sort_by_field(spare, suffixes, count, shift, bits);
    if (fields == 2)
        sort_by_field(suffixes, spare, count, shift + bits, bits);
    insertion_sort(suffixes, fields == 2 ? suffixes : spare, count);
}

static void sort_many(keyed_suffix *suffixes, keyed_suffix *spare, uint32_t count)
{
    const uint32_t mask = (1 << FIELD_BITS) - 1;
    uint32_t starts[FIELDS][1 << FIELD_BITS] = {{0}};
    for (uint32_t i = 0; i < count; i++) {
        uint32_t key = key_of(suffixes[i]);
        spare[i] = suffixes[i];
        for (unsigned field = 0; field < FIELDS; field++)
            starts[field][key >> field * FIELD_BITS & mask]++;
    }
    for (unsigned field = 0; field < FIELDS; field++)
        counts_to_starts(starts[field], mask + 1);
    distribute(suffixes, spare, count, starts[0], KEY_SHIFT, mask);
    distribute(spare, suffixes, count, starts[1], KEY_SHIFT + FIELD_BITS, mask);
    distribute(suffixes, spare, count, starts[2], KEY_SHIFT + 2 * FIELD_BITS, mask);
}

static void sort_by_size(keyed_suffix *suffixes, keyed_suffix *spare, uint32_t count)
{
    if (count <= MOST_FOR_INSERTION)
        insertion_sort(suffixes, suffixes, count);
    else if (count <= MOST_FOR_TWO_FIELDS)
        sort_few(suffixes, spare, count);
    else
        sort_many(suffixes, spare, count);
}

/* Whether four in five suffixes of a small sample have the key of the middle one. */
static bool has_dominant_key(const keyed_suffix *suffixes, uint32_t count)
{
    unsigned others = 0;
    for (size_t fifth = 0; fifth < 5; fifth++)
        others += key_of(suffixes[count / 5 * fifth]) != key_of(suffixes[count / 2]) ? 1 : 0;
    return others <= 1;
}

/*
 * Sets the suffixes with other keys than the middle one aside, sorts them, and puts them around it.
 */
static void sort_around_middle(keyed_suffix *suffixes, keyed_suffix *spare, uint32_t count)
{
    uint32_t middle_key = key_of(suffixes[count / 2]);
    uint32_t equal = 0;
    uint32_t others = 0;
    uint32_t lesser = 0;
    for (uint32_t i = 0; i < count; i++) {
        keyed_suffix suffix = suffixes[i];
        if (key_of(suffix) == middle_key) {
            suffixes[equal++] = suffix;
        } else {
            spare[others++] = suffix;
            lesser += key_of(suffix) < middle_key ? 1 : 0;
        }
    }
    sort_by_size(spare, suffixes + equal, others);
    memmove(suffixes + lesser, suffixes, equal * sizeof *suffixes);
    memcpy(suffixes, spare, lesser * sizeof *suffixes);
    memcpy(suffixes + lesser + equal, spare + lesser, (others - lesser) * sizeof *suffixes);
}

/* Merges a sorted piece with the `sorted` suffixes before it, from the back. */
static void merge_piece(keyed_suffix *suffixes, keyed_suffix *spare, uint32_t sorted,
                        uint32_t piece)
{
    memcpy(spare, suffixes + sorted, piece * sizeof *spare);
    for (; piece > 0; piece--) {
        keyed_suffix bound = spare[piece - 1] | low_bits(KEY_SHIFT);
        for (; sorted > 0 && suffixes[sorted - 1] > bound; sorted--)
            suffixes[sorted - 1 + piece] = suffixes[sorted - 1];
        suffixes[sorted + piece - 1] = spare[piece - 1];
    }
}

bool sort_by_key(keyed_suffix *suffixes, uint32_t count, uint32_t piece, struct spare *memory)
{
    if (count <= MOST_FOR_INSERTION) {
        insertion_sort(suffixes, suffixes, count);
        return true;
    }
    keyed_suffix *spare = borrow_spare(memory, MIN(count, piece));
    for (uint32_t sorted = 0; spare && sorted < count; sorted += piece) {
        piece = MIN(piece, count - sorted);
        if (has_dominant_key(suffixes + sorted, piece))
            sort_around_middle(suffixes + sorted, spare, piece);
        else
            sort_by_size(suffixes + sorted, spare, piece);
        if (sorted > 0)
            merge_piece(suffixes, spare, sorted, piece);
    }
    return spare != NULL;
}

bool sort_by_distinct_key(keyed_suffix *suffixes, uint32_t count, struct spare *memory)
{
    keyed_suffix *spare = borrow_spare(memory, count);
    if (!spare)
        return false;
    uint32_t least = UINT32_MAX;
    uint32_t greatest = 0;
    for (uint32_t i = 0; i < count; i++) {
        least = MIN(least, key_of(suffixes[i]));
        greatest = MAX(greatest, key_of(suffixes[i]));
    }
    uint32_t spread = greatest - least;
    if (spread >= MOST_PLACES || spread / 64 > count) {
        sort_by_size(suffixes, spare, count);
        return true;
    }
    uint64_t occupied[MOST_PLACES / 64];
    uint16_t suffix_at[MOST_PLACES];
    memset(occupied, 0, bit_limbs(spread) * sizeof *occupied);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t place = key_of(suffixes[i]) - least;
        assert(!bit_test(occupied, place));
        spare[i] = suffixes[i];
        suffix_at[place] = (uint16_t)i;
        bit_set(occupied, place);
    }
    for (uint32_t first = 0; first <= spread; first += 64)
        for (uint64_t bits = occupied[first / 64]; bits; bits &= bits - 1)
            *suffixes++ = spare[suffix_at[first + lowest_bit(bits)]];
    return true;
}
