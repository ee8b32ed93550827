#include "unit/words.h"

#include <string.h>
#include <unistr.h>
#include <xxhash.h>

#include "order/buckets/suffix_word.h"
#include "periods/probes.h"

enum {
    MAX_LENGTH = 1500,
    FIRST_IDEOGRAPH = 0x4e00,
    IDEOGRAPHS = 600
};

cst_text *read_text(const void *bytes, size_t size, cst_read_options options)
{
    cst_reader *reader;
    cst_text *text;
    CHECK_OK(cst_reader_from_memory(bytes, size, "word", &options, &reader));
    CHECK_OK(cst_reader_next(reader, &text));
    CHECK(text);
    cst_reader_close(reader);
    return text;
}

void hold_only_packed(cst_text *text)
{
    struct symbols symbols;
    CHECK(text_symbols(text, &symbols) && !has_dictionary(text));
    if (text->packed)
        return;
    uint8_t fourth_base = guess_fourth_base(symbols.string.bytes, text->length);
    text_hold_packed(text,
                     pack_symbols(&symbols, (struct range){0, text->length}, fourth_base, NULL));
    CHECK(text->packed && text->own_codes);
    free(text->own_codes);
    text_hold_flat(text, NULL);
}

byte_vector store_index(const cst_text *text)
{
    byte_vector file = {0};
    cst_index *index;
    CHECK_OK(cst_index_new(text, NULL, &index));
    CHECK_OK(cst_index_write(index, add_to_bytes, &file));
    CHECK_OK(cst_index_write_end(1, add_to_bytes, &file));
    cst_index_free(index);
    return file;
}

/* Codes 255, 256, 511 and 513: their order is not that of their low bytes. */
static ucs4_t ideograph_of(char letter)
{
    static const ucs4_t codes[] = {255, 256, 511, 513};
    return FIRST_IDEOGRAPH + codes[MIN(letter - 'a', 3)];
}

static cst_text *wide_text(const struct word *word)
{
    uint8_t bytes[3 * (MAX_LENGTH + IDEOGRAPHS)];
    uint8_t mask[4] = "";
    size_t size = 0;
    for (uint32_t i = 0; i < word->n + IDEOGRAPHS; i++)
        size += (size_t)u8_uctomb(
            bytes + size,
            i < word->n ? ideograph_of(word->letters[i]) : FIRST_IDEOGRAPH + i - word->n, 3);
    u8_uctomb(mask, ideograph_of('c'), 3);
    cst_text *slice;
    cst_text *whole =
        read_text(bytes, size, (cst_read_options){.mask = word->masked ? (char *)mask : NULL});
    CHECK_OK(cst_text_slice(whole, 0, word->n, &slice));
    cst_text_free(whole);
    return slice;
}

struct tuning tiny_tuning(uint64_t *random)
{
    /* Work is counted in whole rounds, so these budgets end at the first tie, midway, or never. */
    static const uint32_t work[] = {0, 1, 2, 3, 1000, 1000, 1000, 1000};
    return (struct tuning){
        .least_shared = 1,
        .least_part = 1U << random_below(random, 8),
        .seam_effort = random_below(random, 4) ? 1000 : 0,
        .most_unpacked = CST_MAX_LENGTH,
        .most_coverage = UINT32_MAX,
        .least_recomputed = random_below(random, 3) ? MAX_LCP : 1U << random_below(random, 6),
        .forced_sorter = random_below(random, 3) ? PACKED_BUCKETS : CODED_BUCKETS,
        .least_filtered = random_below(random, 4) ? 0 : UINT32_MAX,
        .bucket_leaves = 1U << 2 * random_below(random, 5),
        .least_pass = 1U << 2 * random_below(random, 6),
        .most_held = 1U << 3 * random_below(random, 3),
        .least_reach = 1U << 2 * random_below(random, 4),
        .least_remembered = 1U << 2 * random_below(random, 4),
        .work_per_suffix = work[random_below(random, COUNT_OF(work))],
        .rounds_for_landmarks = random_below(random, 3) ? 0 : 2,
        .rounds_for_denser = random_below(random, 2) ? 0 : 1000,
        .least_probed = PROBE_LENGTH,
        .probe_effort = random_below(random, 4) ? 1000000 : 1,
        .index_cost = random_below(random, 3) * 10,
        .most_cells = UINT32_MAX,
        .starts_per_row = 1U << 3 * random_below(random, 6),
        .untested_share = 1U << 2 * random_below(random, 6),
        .remnant_effort = random_below(random, 4) ? 1000000 : 1,
        .scan_block = 1U << 2 * random_below(random, 4)};
}

static void check_tuned(word_check *check, struct word *word, const struct tuning *tuning)
{
    static const char *const sorters[] = {"", "packed, ", "coded, ", "by a suffix array, "};
    set_case("%s%s%s%u letters: %.*s", sorters[tuning->forced_sorter],
             word->masked ? "masked, " : "", word->text->dictionary.ends ? "wide, " : "", word->n,
             (int)word->n, word->letters);
    word->text->tuning = tuning;
    check(word);
}

static void check_word(word_check *check, const char *letters, size_t n, char masked, bool wide)
{
    struct word word = {.letters = letters, .n = (uint32_t)n, .masked = masked};
    char mask[] = {masked, '\0'};
    word.text = wide ? wide_text(&word)
                     : read_text(letters, n, (cst_read_options){.mask = masked ? mask : NULL});
    oracle_prepare(&word);
    struct tuning unpacked = standard_tuning;
    unpacked.forced_sorter = SUFFIX_ARRAY;
    check_tuned(check, &word, &unpacked);
    uint64_t random = XXH3_64bits(letters, n);
    struct tuning tiny = tiny_tuning(&random);
    if (!wide && random_below(&random, 2))
        hold_only_packed(word.text);
    check_tuned(check, &word, &tiny);
    free(word.common);
    cst_text_free(word.text);
}

/* Grows by copies of its own pieces and of its last period, with a rare new letter. */
void write_repetitive(char *letters, size_t n, uint64_t *random)
{
    size_t length = 0;
    size_t alphabet = 2 + random_below(random, 2);
    for (size_t start = 2 + random_below(random, 5); length < n;) {
        if (length < start || random_below(random, 3) == 0) {
            letters[length++] = (char)('a' + random_below(random, alphabet));
            continue;
        }
        size_t from = random_below(random, length);
        for (size_t copied = random_below(random, 2 * (length - from)) + 1;
             copied > 0 && length < n; copied--)
            letters[length++] = letters[from++];
    }
}

static void for_all_words(word_check *check, unsigned alphabet, size_t max_length, bool masks)
{
    char letters[MAX_LENGTH];
    for (size_t n = 0, count = 1; n <= max_length; n++, count *= alphabet)
        for (size_t number = 0; number < count; number++) {
            for (size_t i = 0, rest = number; i < n; i++, rest /= alphabet)
                letters[i] = (char)('a' + rest % alphabet);
            check_word(check, letters, n, '\0', false);
            if (masks && memchr(letters, 'c', n))
                check_word(check, letters, n, 'c', false);
        }
}

static void for_seeded_words(word_check *check, unsigned count, size_t min_length,
                             size_t max_length, bool masks)
{
    char letters[MAX_LENGTH];
    uint64_t random = min_length;
    const struct family *family = families;
    for (unsigned k = 0; k < count; k++) {
        size_t n = min_length + random_below(&random, max_length - min_length + 1);
        if (k % 3 == 0) {
            family->write(letters, n, &random);
            family = family[1].name ? family + 1 : families;
        } else {
            write_repetitive(letters, n, &random);
        }
        /* Cutting the start makes overhangs; a stray letter breaks periods, or is masked. */
        size_t cut = random_below(&random, 4);
        if (k % 5 == 0)
            letters[random_below(&random, n)] = 'c';
        check_word(check, letters + cut, n - cut, masks && k % 4 == 0 ? 'c' : '\0', k % 7 == 0);
    }
}

static void change_case(char *letters, size_t count)
{
    for (size_t i = 0; i < count; i++)
        letters[i] ^= 0x20;
}

void write_genome(char *letters, size_t n, uint64_t *random)
{
    static const char *const alphabets[] = {"ACGT", "ACGT", "AAATTTCG", "ACGU", "acgt", "ACGTTU"};
    static const char others[] = "NNNN-BRWn~";
    const char *bases = alphabets[random_below(random, COUNT_OF(alphabets))];
    for (size_t length = 0, size; length < n; length += size) {
        size = 1 + random_below(random, 1 + (n >> (1 + random_below(random, 6))));
        size = MIN(size, n - length);
        uint32_t kind = length > 0 ? random_below(random, 9) : 0;
        size_t back = length > 0 ? 1 + random_below(random, kind < 5 ? length : MIN(length, 7)) : 0;
        if (kind == 8) {
            size = random_below(random, 2) ? 1 : size;
            memset(letters + length, others[random_below(random, strlen(others))], size);
        }
        for (size_t i = length; kind < 8 && i < length + size; i++)
            letters[i] =
                (char)(kind < 3 ? bases[random_below(random, strlen(bases))] : letters[i - back]);
        if (kind == 2 && random_below(random, 2))
            change_case(letters + length, size);
    }
}

void for_genomes(word_check *check, unsigned count, size_t max_length, bool masks)
{
    static const char masked[] = "\0\0NNGt";
    char letters[MAX_LENGTH];
    uint64_t random = max_length;
    for (unsigned k = 0; k < count; k++) {
        size_t n = max_length / 4 + random_below(&random, max_length - max_length / 4);
        write_genome(letters, n, &random);
        check_word(check, letters, n, masked[masks ? k % (sizeof masked - 1) : 0], false);
    }
}

void for_short_words(word_check *check, bool masks)
{
    for_all_words(check, 2, 11, false);
    for_all_words(check, 3, 7, masks);
    for_seeded_words(check, 600, 12, 48, masks);
    for_seeded_words(check, 60, 64, 150, masks);
    for_genomes(check, 400, 64, masks);
}

void for_long_words(word_check *check)
{
    for_seeded_words(check, 300, 100, 400, true);
    for_seeded_words(check, 36, 600, MAX_LENGTH, true);
    for_genomes(check, 500, 400, true);
    for_genomes(check, 40, MAX_LENGTH, true);
}
