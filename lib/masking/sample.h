/*
 * A *sample* of the k-mers of a text: those whose hashes are low. So the copies of a k-mer are all
 * in the sample or all outside it.
 *
 * Of packed strands only the first is read. A k-mer there has the hash of its reverse complement if
 * there are two.
 */
#ifndef MASKING_SAMPLE_H
#define MASKING_SAMPLE_H

#include "strands/strands.h"

enum {
    MOST_KMER = 28,
    SAMPLED_AT_ONCE = 2048, /* positions, and up to 64 more */
    LOOK_UPS_AHEAD = 24
};

struct sampler {
    const struct strands *strands;
    uint32_t kmer_length;
    uint64_t greatest_sampled; /* hash; UINT64_MAX stands for a k-mer that is never sampled */

    /* It takes the k-mers that start in `inner`, or else all others. */
    struct range inner;
    bool reads_inner;
};

/* Makes a sampler take about one k-mer in so many. */
static inline void set_sampling_rate(struct sampler *sampler, uint32_t kmers)
{
    sampler->greatest_sampled = (UINT64_MAX - 1) / kmers;
}

struct sample {
    uint32_t count;
    uint64_t hashes[SAMPLED_AT_ONCE + 64];
    uint32_t starts[SAMPLED_AT_ONCE + 64];
};

/* Samples the k-mers that start in a range. The text must be no shorter than one of them. */
void take_sample(const struct sampler *sampler, struct range range, struct sample *sample);

/* Returns the place of a sampled hash among so many. */
static inline size_t place_of_hash(uint64_t hash, uint64_t places)
{
    return (hash >> 32) * places >> 32;
}

#endif
