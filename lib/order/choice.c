#include "order/choice.h"

#include <xxhash.h>

#include "text/copies.h"

enum {
    LEAST_SAMPLES = 16,
    MOST_SAMPLES = 4096,
    SYMBOLS_PER_SAMPLE = 128,
    SEEN_BITS = 1 << 19,
    LEAST_FOR_CODEWORDS = 1 << 16,
    LEAST_FOR_COPIES = 1 << 15, /* a shorter text is sorted in the cache, where ties cost little */

    /* The strings that are sampled for repeats, and the percentage that the buckets can bear. */
    STRING_IF_PACKED = 256, /* so that near copies and real satellites do not count */
    PERCENT_IF_PACKED = 50,
    STRING_IF_FLAT = 16,
    PERCENT_IF_FLAT = 25,
    PERCENT_ON_ONE_THREAD = 1 /* on which libdivsufsort is as fast for prose, and faster for code */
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
static struct string sample_at(const struct symbols *symbols, uint32_t number, uint32_t count,
                               uint8_t *buffer)
{
    assert(count <= symbols->string.length);
    uint32_t share = number * (uint32_t)(GOLDEN_RATIO >> 32); /* of 2^32 */
    uint32_t start = (uint32_t)((uint64_t)share * (symbols->string.length - count) >> 32);
    return read_piece(symbols, start, start + count, buffer);
}

static struct sample take_sample(const cst_text *text, const struct symbols *symbols)
{
    struct sample sample = {0};
    for (uint32_t k = 0; k < count_samples(text->length); k++) {
        uint8_t buffer[2];
        const uint8_t *at = sample_at(symbols, k, sizeof buffer, buffer).bytes;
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
 * Returns the percentage of sampled strings that the sample has had before. If it is high, much of
 * the text is a few strings again and again, as in an exact tandem array, a log or a padded table.
 * Its ties are then huge and deep. The runs of N in nucleotides do not count.
 */
static uint32_t percent_repeated(const cst_text *text, const struct symbols *symbols,
                                 bool is_nucleotides)
{
    uint64_t seen[SEEN_BITS / 64] = {0};
    uint32_t length = is_nucleotides ? STRING_IF_PACKED : STRING_IF_FLAT;
    uint32_t strings = 0;
    uint32_t repeated = 0;
    for (uint32_t k = 0; k < count_samples(text->length); k++) {
        uint8_t buffer[STRING_IF_PACKED];
        struct string string = sample_at(symbols, k, length, buffer);
        uint32_t first = code_at(&string, 0);
        if (text_is_masked(text, first) || (is_nucleotides && !is_base((uint8_t)first)))
            continue;
        strings++;
        if (text->masked && !has_dictionary(text) && string.shift == 0 &&
            memchr(string.bytes, SEPARATOR_BYTE, string.length))
            continue; /* no tie is deeper than the length of the joined records */
        size_t bit = XXH3_64bits(string.bytes, (size_t)string.length << string.shift) % SEEN_BITS;
        if (bit_test(seen, bit))
            repeated++;
        bit_set(seen, bit);
    }
    return 100 * repeated / MAX(strings, 1);
}

static struct sorter_choice choose_by_sample(struct sample sample)
{
    uint32_t bases = 0;
    uint32_t commonest = sample.unknown;
    for (unsigned digit = 0; digit < 4; digit++) {
        bases += sample.bases[digit];
        commonest = MAX(commonest, sample.bases[digit]);
    }
    if (!is_nucleotide((struct composition){bases, sample.unknown}, sample.size))
        return (struct sorter_choice){FLAT_BUCKETS,
                                      "buckets by codewords, as the text is not nucleotides"};
    if (4 * commonest > 3 * sample.size)
        return (struct sorter_choice){SUFFIX_ARRAY,
                                      "a suffix array, as the text is mostly one symbol"};
    if (8 * sample.breaks > sample.size)
        return (struct sorter_choice){
            FLAT_BUCKETS, "buckets by codewords, as changes of case or other symbols are frequent"};
    return (struct sorter_choice){PACKED_BUCKETS, "buckets, as the text is nucleotides"};
}

bool can_be_packed(const cst_text *text, const struct symbols *symbols)
{
    if (has_dictionary(text) || symbols->string.shift != 0)
        return false;
    return !text->two_strands || spares_separator(text, symbols);
}

/* Returns why nucleotides should not be packed after all, or NULL. */
static const char *reason_not_to_pack(const cst_text *text, const struct symbols *symbols)
{
    if (text->length >= LEAST_FOR_COPIES &&
        percent_repeated(text, symbols, true) > PERCENT_IF_PACKED)
        return "a suffix array, as the text is mostly exact copies of a few strings";
    return NULL;
}

/* Returns why a text that does not suit packing should not get codewords either, or NULL. */
static const char *reason_against_codewords(const cst_text *text, const struct symbols *symbols,
                                            unsigned threads)
{
    if (is_from_index(text))
        return "a suffix array, as the index has one";
    if (text->length < MAX(LEAST_FOR_CODEWORDS, text->alphabet / 2))
        return "a suffix array, as the text is too short to repay codewords";
    uint32_t percent = percent_repeated(text, symbols, false);
    if (percent > PERCENT_IF_FLAT)
        return "a suffix array, as a few short strings make up much of the text";
    if (percent > PERCENT_ON_ONE_THREAD && threads == 1 && symbols->string.shift == 0)
        return "a suffix array, as the text has common phrases and there is one thread";
    return NULL;
}

/* Returns the kind of buckets that a text gets if it must have some. */
static enum sorter buckets_for(const cst_text *text, const struct symbols *symbols)
{
    if (!can_be_packed(text, symbols))
        return FLAT_BUCKETS;
    if (is_oversize(text) || text->tuning->forced_sorter == PACKED_BUCKETS)
        return PACKED_BUCKETS;
    if (text->tuning->forced_sorter == FLAT_BUCKETS || text->length < text->tuning->least_packed)
        return FLAT_BUCKETS;
    return choose_by_sample(take_sample(text, symbols)).sorter == FLAT_BUCKETS ? FLAT_BUCKETS
                                                                               : PACKED_BUCKETS;
}

struct sorter_choice choose_sorter(const cst_text *text, const struct symbols *symbols,
                                   unsigned threads)
{
    if (text->sorter == CST_SORTER_BUCKETS)
        return (struct sorter_choice){buckets_for(text, symbols), "buckets, as asked"};
    if (text->sorter != CST_SORTER_AUTO)
        return (struct sorter_choice){SUFFIX_ARRAY, "a suffix array, as asked"};
    enum sorter forced = text->tuning->forced_sorter;
    bool is_packable = can_be_packed(text, symbols);
    if (forced != ANY_SORTER)
        return (struct sorter_choice){forced == PACKED_BUCKETS && !is_packable ? FLAT_BUCKETS
                                                                               : forced,
                                      "the one that the tuning asks for"};
    if (positions_of(text) < text->tuning->least_packed)
        return (struct sorter_choice){SUFFIX_ARRAY,
                                      "a suffix array, as the text is too short to repay packing"};

    struct sorter_choice choice = {
        FLAT_BUCKETS, "buckets by codewords, as the text has tokens, or symbols beyond ASCII"};
    if (is_packable)
        choice = choose_by_sample(take_sample(text, symbols));
    if (choice.sorter == SUFFIX_ARRAY)
        return choice;
    const char *reason = choice.sorter == FLAT_BUCKETS
                             ? reason_against_codewords(text, symbols, threads)
                             : reason_not_to_pack(text, symbols);
    return reason ? (struct sorter_choice){SUFFIX_ARRAY, reason} : choice;
}
