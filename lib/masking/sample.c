#include "masking/sample.h"

/*
 * Hashes the k-mers that start in a range, which are all bases of one segment. A palindrome is a
 * copy of itself, and gets a hash that is never sampled.
 */
ALWAYS_INLINE void hash_bases(const struct sampler *sampler, struct range range,
                              bool has_two_strands, uint64_t *restrict hashes)
{
    const uint8_t *digits = sampler->strands->digits;
    unsigned bits = 2 * sampler->kmer_length;
    uint64_t kmer = load_digits(digits, range.from) >> (64 - bits);
    uint64_t mirrored =
        load_digits_backwards(digits, range.from + sampler->kmer_length) >> (64 - bits);
    for (uint32_t from = range.from; from < range.to; from += DIGITS_PER_STEP) {
        uint64_t next = load_digits(digits, from + sampler->kmer_length);
        for (uint32_t left = MIN(range.to - from, DIGITS_PER_STEP); left > 0; left--, next <<= 2) {
            uint64_t hash = (has_two_strands ? MIN(kmer, mirrored) : kmer) * GOLDEN_RATIO;
            *hashes++ = has_two_strands && kmer == mirrored ? UINT64_MAX : hash;
            kmer = (kmer << 2 | next >> 62) & low_bits(bits);
            mirrored = mirrored >> 2 | (~next >> 62) << (bits - 2);
        }
    }
}

static void hash_packed(const struct sampler *sampler, struct range range, uint64_t *hashes)
{
    const struct strands *strands = sampler->strands;
    for (uint32_t start = range.from; start < range.to;) {
        struct segment segment = segment_at(strands, start);
        uint32_t end = (uint32_t)MIN(segment.to, range.to);
        struct range kmers = {start, start};
        if (strands->kind_of[segment.symbol] == BASES &&
            segment.to - start >= sampler->kmer_length) {
            kmers.to = (uint32_t)MIN(segment.to - sampler->kmer_length + 1, end);
            if (count_strands(strands) == 2)
                hash_bases(sampler, kmers, true, hashes + (start - range.from));
            else
                hash_bases(sampler, kmers, false, hashes + (start - range.from));
        }
        for (start = kmers.to; start < end; start++)
            hashes[start - range.from] = UINT64_MAX;
    }
}

/* Hashes the k-mers of a flat text, in which a masked symbol is like any other. */
static void hash_flat(const struct sampler *sampler, struct range range, uint64_t *restrict hashes)
{
    if (range.from == range.to)
        return;
    struct rolling_hash kmers =
        open_rolling_hash(&sampler->strands->flat, range.from, sampler->kmer_length);
    for (uint32_t start = range.from; start < range.to; start++)
        *hashes++ = roll_hash(&kmers, start);
}

static inline bool is_read(const struct sampler *sampler, uint32_t start)
{
    return (start >= sampler->inner.from && start < sampler->inner.to) == sampler->reads_inner;
}

void take_sample(const struct sampler *sampler, struct range range, struct sample *sample)
{
    range.to = MAX(MIN(range.to, sampler->strands->middle - sampler->kmer_length + 1), range.from);
    struct range inner = intersect(range, sampler->inner);
    bool has_both_sides = inner.from < inner.to && inner.to - inner.from < range.to - range.from;
    if (!has_both_sides && !is_read(sampler, range.from))
        range.to = range.from;
    uint32_t kmers = range.to - range.from;
    assert(kmers <= COUNT_OF(sample->hashes));
    uint64_t *hashes = sample->hashes;
    uint64_t greatest = sampler->greatest_sampled;
    (sampler->strands->packed ? hash_packed : hash_flat)(sampler, range, hashes);
    for (uint32_t k = 0; has_both_sides && k < kmers; k++)
        hashes[k] = is_read(sampler, range.from + k) ? hashes[k] : UINT64_MAX;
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
