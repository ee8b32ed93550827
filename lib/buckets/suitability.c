#include "buckets/suitability.h"

#include <xxhash.h>

#include "buckets/packed.h"

enum {
    LEAST_SAMPLES = 16,
    MOST_SAMPLES = 4096,
    SYMBOLS_PER_SAMPLE = 128,
    PROBE_SYMBOLS = 32,
    SEEN_BITS = 1 << 16,
    LEAST_PROBED = 1 << 15 /* a shorter text is sorted in the cache, where ties cost little */
};

/* Of the unmasked symbols among some that are spread over a text. */
struct sample {
    uint32_t size, bases[4], unknown;
    uint32_t breaks;
};

static uint32_t count_samples(uint32_t length)
{
    return MIN(LEAST_SAMPLES + length / SYMBOLS_PER_SAMPLE, MOST_SAMPLES);
}

/* Steps of the golden ratio fall in with no period, such as that of joined reads. */
static const uint8_t *sample_at(const struct string *string, uint32_t number, uint32_t symbols)
{
    const uint32_t golden_ratio = 0x9e3779b9;
    return string->bytes + ((uint64_t)(number * golden_ratio) * (string->length - symbols) >> 32);
}

static struct sample take_sample(const cst_text *text, const struct string *string)
{
    struct sample sample = {0};
    for (uint32_t k = 0; k < count_samples(string->length); k++) {
        const uint8_t *at = sample_at(string, k, 2);
        if (text_is_masked(text, at[0]))
            continue;
        sample.size++;
        sample.bases[digit_of(at[0])] += is_base(at[0]);
        sample.unknown += is_unknown_base(at[0]);
        sample.breaks += (((at[0] ^ at[1]) & 0x20) != 0) | ((at[0] != at[1]) & !is_base(at[1]));
    }
    return sample;
}

/* Then nearly every suffix is in a large tie, and libdivsufsort is faster. */
static bool has_few_distinct_strings(const cst_text *text, const struct string *string)
{
    uint64_t seen[SEEN_BITS / 64] = {0};
    uint32_t probes = 0, repeated = 0;
    for (uint32_t k = 0; k < count_samples(string->length); k++) {
        const uint8_t *at = sample_at(string, k, PROBE_SYMBOLS);
        if (!is_base(*at) || text_is_masked(text, *at))
            continue;
        size_t bit = XXH3_64bits(at, PROBE_SYMBOLS) % SEEN_BITS;
        probes++;
        repeated += bit_test(seen, bit);
        bit_set(seen, bit);
    }
    return 2 * repeated > (is_long(text) ? count_samples(string->length) : probes);
}

bool suits_packing(const cst_text *text, const struct string *string)
{
    if (string->shift != 0 || string->length < text->tuning->least_packed)
        return false;
    if (text->tuning->packs_any_bytes)
        return true;
    if (is_long(text))
        return !has_few_distinct_strings(text, string);
    struct sample sample = take_sample(text, string);
    uint32_t bases = 0, commonest = sample.unknown;
    for (unsigned digit = 0; digit < 4; digit++) {
        bases += sample.bases[digit];
        commonest = MAX(commonest, sample.bases[digit]);
    }
    return 10 * bases >= 9 * (sample.size - sample.unknown) && 4 * commonest <= 3 * sample.size &&
           8 * sample.breaks <= sample.size &&
           (string->length < LEAST_PROBED || !has_few_distinct_strings(text, string));
}
