/*
 * Only a *sample* of the k-mers is looked at: those whose hashes are low, a few in each factor. So
 * the copies of a k-mer are all in the sample or all outside it. A first reading of the text notes
 * the sample in a Bloom filter that counts to two, and a second finds the k-mers that came only
 * once.
 *
 * Of packed strands only the first is read. A k-mer there has the hash of its reverse complement if
 * there are two.
 */
#include "masking/candidates.h"

#include "masking/canonical_strand.h"

enum {
    LEAST_KMER = 20, /* so that a k-mer of bases seldom recurs by chance */
    MOST_KMER = 28,
    MOST_KMERS_IN_FACTOR = 64, /* those at its start, if it has more */
    SAMPLED_IN_FACTOR = 4,     /* about */
    SAMPLED_PER_CELL = 8,
    CHUNK = 2048, /* positions that are hashed at once */
    CELLS_AHEAD = 24
};

struct filter {
    const struct strands *strands;
    uint32_t kmer_length, kmers_in_factor;
    uint64_t greatest_sampled; /* hash */
    struct division division;
    /*
     * A k-mer has two bits in the low half of a cell, and from its second coming in the high too.
     */
    uint64_t *cells;
    uint64_t cell_count;
    uint64_t *candidates;
};

/* The sampled k-mers of a chunk, and of the factors that start in it. */
struct sample {
    uint32_t count;
    uint64_t hashes[CHUNK + MOST_KMERS_IN_FACTOR];
    uint32_t starts[CHUNK + MOST_KMERS_IN_FACTOR];
};

/*
 * Hashes the k-mers that start in a range, which are all bases of one segment. A palindrome is a
 * copy of itself, and gets a hash that is never sampled.
 */
ALWAYS_INLINE void hash_bases(const struct filter *filter, struct range range, bool has_two_strands,
                              uint64_t *restrict hashes)
{
    const uint8_t *digits = filter->strands->digits;
    unsigned bits = 2 * filter->kmer_length;
    uint64_t kmer = load_digits(digits, range.from) >> (64 - bits);
    uint64_t mirrored =
        load_digits_backwards(digits, range.from + filter->kmer_length) >> (64 - bits);
    for (uint32_t from = range.from; from < range.to; from += DIGITS_PER_STEP) {
        uint64_t next = load_digits(digits, from + filter->kmer_length);
        for (uint32_t left = MIN(range.to - from, DIGITS_PER_STEP); left > 0; left--, next <<= 2) {
            uint64_t hash = (has_two_strands ? kmer + mirrored : kmer) * GOLDEN_RATIO;
            *hashes++ = has_two_strands && kmer == mirrored ? UINT64_MAX : hash;
            kmer = (kmer << 2 | next >> 62) & low_bits(bits);
            mirrored = mirrored >> 2 | (~next >> 62) << (bits - 2);
        }
    }
}

static void hash_packed(const struct filter *filter, struct range range, uint64_t *hashes)
{
    const struct strands *strands = filter->strands;
    for (uint32_t start = range.from; start < range.to;) {
        struct segment segment = segment_at(strands, start);
        uint32_t end = (uint32_t)MIN(segment.to, range.to);
        struct range kmers = {start, start};
        if (strands->kind_of[segment.symbol] == BASES &&
            segment.to - start >= filter->kmer_length) {
            kmers.to = (uint32_t)MIN(segment.to - filter->kmer_length + 1, end);
            if (count_strands(strands) == 2)
                hash_bases(filter, kmers, true, hashes + (start - range.from));
            else
                hash_bases(filter, kmers, false, hashes + (start - range.from));
        }
        for (start = kmers.to; start < end; start++)
            hashes[start - range.from] = UINT64_MAX;
    }
}

/* Hashes the k-mers of a flat text, in which a masked symbol is like any other. */
static void hash_flat(const struct filter *filter, struct range range, uint64_t *restrict hashes)
{
    if (range.from == range.to)
        return;
    struct rolling_hash kmers =
        open_rolling_hash(&filter->strands->flat, range.from, filter->kmer_length);
    for (uint32_t start = range.from; start < range.to; start++)
        *hashes++ = roll_hash(&kmers, start);
}

/* Hashes the k-mers that start in a range, and keeps those that are sampled. */
static void take_sample(const struct filter *filter, struct range range, struct sample *sample)
{
    range.to = MAX(MIN(range.to, filter->division.length - filter->kmer_length + 1), range.from);
    uint32_t kmers = range.to - range.from;
    assert(kmers <= COUNT_OF(sample->hashes));
    uint64_t *hashes = sample->hashes;
    uint64_t greatest = filter->greatest_sampled;
    (filter->strands->packed ? hash_packed : hash_flat)(filter, range, hashes);
    uint32_t count = 0;
    for (uint32_t first = 0; first < kmers; first += 64) {
        uint64_t sampled = 0;
        for (uint32_t k = first; k < MIN(first + 64, kmers); k++)
            sampled |= (uint64_t)(hashes[k] <= greatest) << k % 64;
        for (; sampled; sampled &= sampled - 1, count++) {
            uint32_t k = first + lowest_bit(sampled);
            /* The hashes are mixed again, as their high bits are now alike. */
            hashes[count] = (hashes[k] ^ hashes[k] >> 29) * GOLDEN_RATIO;
            sample->starts[count] = range.from + k;
        }
    }
    sample->count = count;
}

static inline uint64_t *cell_of(const struct filter *filter, uint64_t hash)
{
    return &filter->cells[(hash >> 32) * filter->cell_count >> 32];
}

static inline uint64_t bits_of(uint64_t hash)
{
    return UINT64_C(1) << (hash >> 22 & 31) | UINT64_C(1) << (hash >> 27 & 31);
}

/* The first reading: notes each sampled k-mer of a part in its cell. */
static cst_status note_part(void *context, unsigned part)
{
    const struct filter *filter = context;
    struct range range = part_of(filter->division, part, 64);
    struct sample sample = {0};
    for (uint32_t from = range.from; from < range.to; from += CHUNK) {
        take_sample(filter, (struct range){from, MIN(from + CHUNK, range.to)}, &sample);
        for (uint32_t k = 0; k < sample.count; k++) {
            if (k + CELLS_AHEAD < sample.count)
                prefetch_to_write(cell_of(filter, sample.hashes[k + CELLS_AHEAD]));
            uint64_t *cell = cell_of(filter, sample.hashes[k]);
            uint64_t bits = bits_of(sample.hashes[k]);
            uint64_t old = __atomic_load_n(cell, __ATOMIC_RELAXED);
            uint64_t noted;
            do
                noted = old | bits << ((old & bits) == bits ? 32 : 0);
            while (!__atomic_compare_exchange_n(cell, &old, noted, true, __ATOMIC_RELAXED,
                                                __ATOMIC_RELAXED));
        }
    }
    return CST_OK;
}

/* Sets each bit of a limb if any of the `reach` bits from it on is set. `next` is the next limb. */
static uint64_t reach_ahead(uint64_t bits, uint64_t next, uint32_t reach)
{
    for (uint32_t done = 1; done < reach; done *= 2) {
        uint32_t step = MIN(done, reach - done);
        bits |= bits >> step | next << (64 - step);
        next |= next >> step;
    }
    return bits;
}

/* The second reading: keeps the positions whose factors hold no k-mer that came only once. */
static cst_status filter_part(void *context, unsigned part)
{
    const struct filter *filter = context;
    struct range range = part_of(filter->division, part, 64);
    struct sample sample = {0};
    for (uint32_t from = range.from; from < range.to; from += CHUNK) {
        uint32_t to = MIN(from + CHUNK, range.to);
        uint64_t unique[CHUNK / 64 + 1] = {0};
        take_sample(filter, (struct range){from, to + filter->kmers_in_factor - 1}, &sample);
        for (uint32_t k = 0; k < sample.count; k++) {
            if (k + CELLS_AHEAD < sample.count)
                prefetch(cell_of(filter, sample.hashes[k + CELLS_AHEAD]));
            uint64_t bits = bits_of(sample.hashes[k]);
            uint64_t is_unique = (*cell_of(filter, sample.hashes[k]) >> 32 & bits) != bits;
            assert((sample.starts[k] - from) / 64 < COUNT_OF(unique));
            unique[(sample.starts[k] - from) / 64] |= is_unique << sample.starts[k] % 64;
        }
        for (uint32_t limb = 0; limb < howmany(to - from, 64); limb++)
            filter->candidates[from / 64 + limb] =
                ~reach_ahead(unique[limb], unique[limb + 1], filter->kmers_in_factor);
    }
    return CST_OK;
}

/* The filter costs more than it saves unless a factor has many k-mers, and half can be skipped. */
bool is_filtered(const struct strands *strands, uint32_t length)
{
    return length >= LEAST_KMER + 2 * SAMPLED_IN_FACTOR &&
           strands->middle >= strands->tuning->least_filtered;
}

static bool run_filter(const struct strands *strands, uint32_t length, unsigned threads,
                       uint64_t *candidates)
{
    struct filter filter = {.strands = strands,
                            .kmer_length = MIN(MAX(length / 2, LEAST_KMER), MOST_KMER),
                            .division = divide_text(strands->middle, threads, strands->tuning)};
    filter.candidates = candidates;
    filter.kmers_in_factor = MIN(length - filter.kmer_length + 1, MOST_KMERS_IN_FACTOR);
    uint32_t kmers_per_sampled = filter.kmers_in_factor / SAMPLED_IN_FACTOR;
    filter.greatest_sampled = UINT64_MAX / kmers_per_sampled;
    filter.cell_count = strands->middle / kmers_per_sampled / SAMPLED_PER_CELL + 1;
    filter.cells = new_zeroed_dense_array(filter.cell_count, sizeof *filter.cells);
    if (!filter.cells)
        return false;
    (void)run_parts(filter.division, note_part, &filter);
    (void)run_parts(filter.division, filter_part, &filter);
    free(filter.cells);
    return true;
}

uint64_t *find_candidates(const struct strands *strands, uint32_t length, unsigned threads)
{
    assert(length >= 1 && length <= strands->middle);
    size_t limbs = bit_limbs(strands->length);
    uint64_t *candidates = new_dense_array(limbs, sizeof *candidates);
    if (!candidates)
        return NULL;
    memset(candidates, 0xff, limbs * sizeof *candidates);
    if (is_filtered(strands, length) && !run_filter(strands, length, threads, candidates)) {
        free(candidates);
        return NULL;
    }
    if (count_strands(strands) == 2)
        pick_canonical_strands(strands, length, candidates);
    return candidates;
}
