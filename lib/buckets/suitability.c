#include "buckets/suitability.h"

#include <xxhash.h>

#include "text/copies.h"

enum {
    LEAST_SAMPLES = 16,
    MOST_SAMPLES = 4096,
    SYMBOLS_PER_SAMPLE = 128,
    SAMPLED_STRING = 256,
    SEEN_BITS = 1 << 16,
    LEAST_FOR_COPIES = 1 << 15 /* a shorter text is sorted in the cache, where ties cost little */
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

/*
 * Returns a sample of so many symbols, perhaps in `buffer`. Steps of the golden ratio fall in
 * with no period, such as that of joined reads.
 */
static const uint8_t *sample_at(const struct symbols *symbols, uint32_t number, uint32_t count,
                                uint8_t *buffer)
{
    uint32_t share = number * (uint32_t)(GOLDEN_RATIO >> 32); /* of 2^32 */
    uint32_t start = (uint32_t)((uint64_t)share * (symbols->string.length - count) >> 32);
    return read_piece(symbols, start, start + count, buffer).bytes;
}

static struct sample take_sample(const cst_text *text, const struct symbols *symbols)
{
    struct sample sample = {0};
    for (uint32_t k = 0; k < count_samples(text->length); k++) {
        uint8_t buffer[2];
        const uint8_t *at = sample_at(symbols, k, sizeof buffer, buffer);
        if (text_is_masked(text, at[0]))
            continue;
        sample.size++;
        sample.bases[digit_of(at[0])] += is_base(at[0]) ? 1 : 0;
        sample.unknown += is_unknown_base(at[0]) ? 1 : 0;
        bool changes_case = (at[0] ^ at[1]) & CASE_BIT;
        bool starts_lone_symbol = (at[0] != at[1]) & !is_base(at[1]);
        sample.breaks += changes_case || starts_lone_symbol ? 1 : 0;
    }
    return sample;
}

/*
 * Whether most of the text is a few strings again and again, as in an exact tandem array or a
 * Fibonacci word. Its ties are then huge and deep, and libdivsufsort is faster. The sampled strings
 * have 256 symbols, so that near copies and real satellites do not count.
 */
static bool has_few_distinct_strings(const cst_text *text, const struct symbols *symbols)
{
    uint64_t seen[SEEN_BITS / 64] = {0};
    uint32_t strings = 0;
    uint32_t repeated = 0;
    uint32_t length = MIN(SAMPLED_STRING, text->length / 4);
    for (uint32_t k = 0; k < count_samples(text->length); k++) {
        uint8_t buffer[SAMPLED_STRING];
        const uint8_t *at = sample_at(symbols, k, length, buffer);
        if (!is_base(*at) || text_is_masked(text, *at))
            continue;
        strings++;
        if (memchr(at, SEPARATOR_BYTE, length))
            continue; /* no tie is deeper than the length of the joined records */
        size_t bit = XXH3_64bits(at, length) % SEEN_BITS;
        if (bit_test(seen, bit))
            repeated++;
        bit_set(seen, bit);
    }
    return 2 * repeated > strings;
}

static const char *fault_of_sample(struct sample sample)
{
    uint32_t bases = 0;
    uint32_t commonest = sample.unknown;
    for (unsigned digit = 0; digit < 4; digit++) {
        bases += sample.bases[digit];
        commonest = MAX(commonest, sample.bases[digit]);
    }
    if (10 * bases < 9 * (sample.size - sample.unknown))
        return "a suffix array, as the text is not nucleotides";
    if (4 * commonest > 3 * sample.size)
        return "a suffix array, as the text is mostly one symbol";
    if (8 * sample.breaks > sample.size)
        return "a suffix array, as changes of case or other symbols are frequent";
    return NULL;
}

bool fits_buckets(const cst_text *text, const struct symbols *symbols)
{
    if (has_dictionary(text) || symbols->string.shift != 0)
        return false;
    return !text->two_strands || spares_separator(text, symbols);
}

const char *reason_for_suffix_array(const cst_text *text, const struct symbols *symbols)
{
    if (!fits_buckets(text, symbols))
        return "a suffix array, as the text has tokens, or symbols beyond ASCII";
    if (positions_of(text) < text->tuning->least_packed)
        return "a suffix array, as the text is too short to repay packing";
    if (text->tuning->packs_any_bytes)
        return NULL;
    const char *fault = fault_of_sample(take_sample(text, symbols));
    if (!fault && text->length >= LEAST_FOR_COPIES && has_few_distinct_strings(text, symbols))
        return "a suffix array, as the text is mostly exact copies of a few strings";
    return fault;
}
