/*
 * The leaves of a node of min_length or more agree in the start of their keys. So the sieve hashes
 * that start to a cell, and notes there which symbols come before the suffixes. A cell that has
 * seen only one such symbol holds no maximal repeat. If all repeats are wanted, each suffix counts
 * as following a symbol of its own, and only a suffix that is alone in its cell is dropped.
 *
 * Keys that share a cell by chance can only keep a suffix that could have gone.
 */
#include "order/buckets/sieve.h"

/*
 * A cell has a bit for each left digit that it has seen. A suffix that counts as unlike any other
 * sets the first of these bits, and the second if that is set already. So a cell's suffixes are
 * needed if it has two bits.
 */
enum {
    SEEN_UNLIKE_ANY = 1 << 4,
    SEEN_UNLIKE_ANY_AGAIN = SEEN_UNLIKE_ANY << 1
};

enum {
    LEAST_KEY_BITS = 4, /* so that the slices fill whole limbs */
    LEAST_SIEVED_TWICE = 64,
    MOST_CELL_BITS = 21,
    REMEMBERED_PREFIXES = 256
};

struct sieve {
    unsigned key_bits; /* those at the start of a key that lie within min_length */
    bool only_maximal;
    uint32_t multiplier; /* of the hash */
    unsigned cell_bits;
    uint8_t *cells;
};

static inline uint32_t prefix_of(struct sieve sieve, keyed_suffix suffix)
{
    return (uint32_t)(suffix >> (64 - sieve.key_bits));
}

static inline uint8_t *cell_of(struct sieve sieve, keyed_suffix suffix)
{
    return &sieve.cells[prefix_of(sieve, suffix) * sieve.multiplier >> (32 - sieve.cell_bits)];
}

static inline bool is_needed(struct sieve sieve, keyed_suffix suffix)
{
    unsigned seen = *cell_of(sieve, suffix);
    return (seen & (seen - 1)) != 0;
}

static inline void note_in_cell(struct sieve sieve, keyed_suffix suffix)
{
    bool has_left_digit = sieve.only_maximal && !is_inexact(suffix);
    unsigned bit = has_left_digit ? 1U << left_digit_of(suffix) : SEEN_UNLIKE_ANY;
    uint8_t *cell = cell_of(sieve, suffix);
    unsigned again = (*cell & bit) << 1 & SEEN_UNLIKE_ANY_AGAIN;
    *cell = (uint8_t)(*cell | bit | again);
}

static void fill_cells(struct sieve sieve, const keyed_suffix *suffixes, uint32_t count)
{
    memset(sieve.cells, 0, (size_t)1 << sieve.cell_bits);
    uint32_t i = 0;
    for (; count - i >= BATCH; i += BATCH) {
        keyed_suffix batch[BATCH];
        for (unsigned k = 0; k < BATCH; k++)
            batch[k] = suffixes[i + k];
        KEEP_ORDER();
        for (unsigned k = 0; k < BATCH; k++)
            note_in_cell(sieve, batch[k]);
    }
    for (; i < count; i++)
        note_in_cell(sieve, suffixes[i]);
}

/*
 * Moves those of 64 suffixes whose flags are set to `kept`, and returns the end of the suffixes
 * kept.
 */
static inline keyed_suffix *keep_flagged(keyed_suffix *kept, const keyed_suffix *suffixes,
                                         const uint8_t flags[64])
{
    for (uint64_t bits = pack_flags(flags); bits; bits &= bits - 1)
        *kept++ = suffixes[lowest_bit(bits)];
    return kept;
}

static uint32_t keep_needed(struct sieve sieve, const keyed_suffix *suffixes, uint32_t count,
                            keyed_suffix *needed)
{
    keyed_suffix *kept = needed;
    for (uint32_t first = 0; first < count; first += 64) {
        uint8_t flags[64] = {0};
        for (uint32_t k = 0; k < MIN(count - first, 64); k++)
            flags[k] = is_needed(sieve, suffixes[first + k]);
        kept = keep_flagged(kept, suffixes + first, flags);
    }
    return (uint32_t)(kept - needed);
}

/* Copies the needed suffixes to `needed`, which may be `suffixes`, and returns how many. */
static uint32_t find_needed(struct sieve *sieve, const keyed_suffix *suffixes, uint32_t count,
                            keyed_suffix *needed)
{
    const uint32_t other_multiplier = 0x85ebca6b; /* odd, and unrelated to the first */
    sieve->multiplier = GOLDEN_RATIO >> 32;
    fill_cells(*sieve, suffixes, count);
    uint32_t left = keep_needed(*sieve, suffixes, count, needed);
    if (count < LEAST_SIEVED_TWICE || left == 0 || left > count / 2)
        return left;

    /* Many have gone, so another hash cheaply catches most of those that stayed by chance. */
    sieve->multiplier = other_multiplier;
    fill_cells(*sieve, needed, left);
    return keep_needed(*sieve, needed, left, needed);
}

/*
 * A node's parent is where it parts from the suffixes next to it in order, which may be of no use
 * otherwise. To find those without sorting, the keys are divided into *slices* by their leading
 * bits. A slice is kept if it has a needed suffix, or is the nearest occupied one on either side of
 * such a slice. The first and the last are kept too, for the nodes of the next buckets.
 */
enum {
    OCCUPIED = 1,
    NEEDED = 2,
    KEPT = 4
};

/* Flags as KEPT each pair of neighbouring occupied slices of which one is needed. */
static void choose_slices(uint8_t *slices, size_t count)
{
    uint8_t before_first = NEEDED;
    uint8_t *previous = &before_first;
    for (size_t first = 0; first < count; first += 8) {
        uint64_t occupied = load_limb(slices + first) & in_each_byte(OCCUPIED);
        for (; occupied; occupied &= occupied - 1) {
            uint8_t *slice = &slices[first + lowest_bit(occupied) / 8];
            uint8_t kept = (*previous | *slice) & NEEDED ? KEPT : 0;
            *previous |= kept;
            *slice |= kept;
            previous = slice;
        }
    }
    *previous |= KEPT;
}

/*
 * Drops most needless suffixes that were kept as neighbours, and returns how many suffixes are
 * left. Those that agree in the start of their keys part from all others alike, so one can stand
 * for the rest. A small table remembers the starts that have one.
 */
static uint32_t thin_neighbours(struct sieve sieve, keyed_suffix *suffixes, uint32_t count)
{
    uint32_t represented[REMEMBERED_PREFIXES];
    uint32_t kept = 0;
    memset(represented, 0xff, sizeof represented);
    for (uint32_t k = 0; k < count; k++) {
        if (!is_needed(sieve, suffixes[k])) {
            uint32_t *prefix = &represented[(size_t)(cell_of(sieve, suffixes[k]) - sieve.cells) %
                                            REMEMBERED_PREFIXES];
            if (*prefix == prefix_of(sieve, suffixes[k]))
                continue;
            *prefix = prefix_of(sieve, suffixes[k]);
        }
        suffixes[kept++] = suffixes[k];
    }
    return kept;
}

static unsigned slice_bits_of(struct sieve sieve)
{
    return MIN(sieve.cell_bits, sieve.key_bits);
}

/*
 * Keeps the needed suffixes and the slices around them, and returns how many. `needed` has room for
 * `count` suffixes, and `slices` for a byte a slice.
 */
static uint32_t keep_needed_and_neighbours(struct sieve sieve, keyed_suffix *suffixes,
                                           uint32_t count, keyed_suffix *needed, uint8_t *slices)
{
    uint32_t needed_count = find_needed(&sieve, suffixes, count, needed);

    unsigned slice_bits = slice_bits_of(sieve);
    unsigned shift = 64 - slice_bits;
    memset(slices, 0, (size_t)1 << slice_bits);
    for (uint32_t k = 0; k < count; k++)
        slices[suffixes[k] >> shift] = OCCUPIED;
    for (uint32_t k = 0; k < needed_count; k++)
        slices[needed[k] >> shift] = OCCUPIED | NEEDED;
    choose_slices(slices, (size_t)1 << slice_bits);

    keyed_suffix *kept = suffixes;
    for (uint32_t first = 0; first < count; first += 64) {
        uint8_t flags[64] = {0};
        for (uint32_t k = 0; k < MIN(count - first, 64); k++)
            flags[k] = (slices[suffixes[first + k] >> shift] & KEPT) != 0;
        kept = keep_flagged(kept, suffixes + first, flags);
    }
    count = (uint32_t)(kept - suffixes);
    return sieve.only_maximal ? thin_neighbours(sieve, suffixes, count) : count;
}

/* Returns how many bits at the start of a first key are sure to lie within min_length. */
static unsigned key_bits_within(struct prefix prefix, uint32_t min_length, unsigned symbol_bits)
{
    if (min_length >= prefix.keyed_symbols)
        return FIRST_KEY_BITS;
    unsigned bits = min_length * symbol_bits;
    return MIN(bits - MIN(bits, prefix.bits), FIRST_KEY_BITS);
}

/* Sieves a bucket. In the spare memory lie the cells, and for exact parents two more arrays. */
static bool drop_needless(struct bucket *bucket, struct sieve sieve, bool keeps_neighbours,
                          struct spare *spare)
{
    uint32_t count = bucket->count;
    size_t for_cells = ((size_t)1 << sieve.cell_bits) / sizeof(keyed_suffix);
    size_t for_slices = ((size_t)1 << slice_bits_of(sieve)) / sizeof(keyed_suffix);
    size_t size = for_cells + (keeps_neighbours ? count + for_slices : 0);
    keyed_suffix *memory = borrow_spare(spare, size);
    if (!memory)
        return false;
    sieve.cells = (uint8_t *)memory;
    if (!keeps_neighbours) {
        bucket->count = find_needed(&sieve, bucket->suffixes, count, bucket->suffixes);
        return true;
    }
    keyed_suffix *needed = memory + for_cells;
    assert(needed + count + for_slices <= spare->suffixes + spare->size);
    bucket->count = keep_needed_and_neighbours(sieve, bucket->suffixes, count, needed,
                                               (uint8_t *)(needed + count));
    return true;
}

bool sieve_bucket(struct bucket *bucket, struct scope scope, unsigned symbol_bits,
                  struct spare *spare)
{
    assert(bucket->count > 0);
    unsigned size_bits = highest_bit(bucket->count);
    /* The cells take no more bytes than the suffixes. */
    struct sieve sieve = {.key_bits =
                              key_bits_within(bucket->prefix, scope.min_length, symbol_bits),
                          .only_maximal = scope.only_maximal,
                          .cell_bits = MIN(size_bits + 3, MOST_CELL_BITS)};

    /* With few more keys than suffixes, few would be alone. */
    bool may_drop = !scope.leaves && sieve.key_bits >= MAX(size_bits + 2, LEAST_KEY_BITS);
    if (may_drop && !drop_needless(bucket, sieve, scope.exact_parents, spare))
        return false;
    for (uint32_t k = 0; k < bucket->count; k++)
        bucket->suffixes[k] = without_left_digit(bucket->suffixes[k]);
    return true;
}
