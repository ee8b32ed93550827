/* Periodic words that are the worst cases of the algorithms, for the tests and the benchmark. */
#ifndef TESTS_FAMILIES_H
#define TESTS_FAMILIES_H

#include <stddef.h>
#include <stdint.h>

/* SplitMix64: the same numbers on every machine. The bound is at most 2^32. */
static inline uint32_t random_below(uint64_t *state, size_t bound)
{
    uint64_t z = *state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return (uint32_t)(((z ^ z >> 31) >> 32) * bound >> 32);
}

struct family {
    const char *name;
    void (*write)(char *word, size_t n, uint64_t *random);
};

/* Ends with a zeroed one. */
extern const struct family families[];

#endif
