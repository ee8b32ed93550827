/*
 * Only a *sample* of the words is looked at: those whose hashes are low, a few in each factor. So
 * the copies of a word are all in the sample or all outside it. A first reading of the text notes
 * the sample in a Bloom filter that counts to two, and a second finds the words that came only
 * once.
 *
 * Of packed strands only the first is read. A word there has the hash of its reverse complement if
 * there are two, and the other strand's candidates are mirror images.
 */
#include "masking/candidates.h"

enum {
    LEAST_WORD = 20, /* so that a word of bases seldom recurs by chance */
    MOST_WORD = 28,
    MOST_WORDS_IN_FACTOR = 64, /* those at its start, if it has more */
    SAMPLED_IN_FACTOR = 4,     /* about */
    SAMPLED_PER_CELL = 8,
    CHUNK = 2048, /* positions that are hashed at once */
    CELLS_AHEAD = 24
};

struct filter {
    const struct strands *strands;
    uint32_t word_length, words_in_factor;
    uint64_t greatest_sampled; /* hash */
    struct division division;
    /* A word has two bits in the low half of a cell, and from its second coming in the high too. */
    uint64_t *cells;
    uint64_t cell_count;
    uint64_t *candidates;
};

/* The sampled words of a chunk, and of the factors that start in it. */
struct sample {
    uint32_t count;
    uint64_t hashes[CHUNK + MOST_WORDS_IN_FACTOR];
    uint32_t starts[CHUNK + MOST_WORDS_IN_FACTOR];
};

/* Adds a word if it belongs in the sample, without a branch. Returns the new count. */
static inline uint32_t offer(struct sample *restrict sample, uint32_t count, uint32_t start,
                             uint64_t hash, uint64_t greatest)
{
    sample->hashes[count] = hash;
    sample->starts[count] = start;
    return count + (hash <= greatest ? 1 : 0);
}

/* Samples the words that start in a range, and lie within a segment of bases. */
static void sample_digits(const struct filter *filter, struct range range, struct sample *sample)
{
    const struct strands *strands = filter->strands;
    unsigned bits = 2 * filter->word_length;
    uint64_t on_other_strand = count_strands(strands) == 2 ? low_bits(bits) : 0;
    uint32_t count = 0;
    for (uint32_t start = range.from; start < range.to;) {
        struct segment segment = segment_at(strands, start);
        bool has_words =
            strands->kind_of[segment.symbol] == BASES && segment.to >= filter->word_length;
        uint32_t end =
            has_words ? (uint32_t)MIN(range.to, segment.to - filter->word_length + 1) : 0;
        for (; start < end; start++) {
            uint64_t word = load_digits(strands->digits, start) >> (64 - bits);
            uint64_t mirrored =
                load_digits_backwards(strands->digits, start + filter->word_length) >> (64 - bits);
            bool is_palindrome = word == (mirrored & on_other_strand);
            uint64_t hash = (word + (mirrored & on_other_strand)) * GOLDEN_RATIO;
            if (!is_palindrome) /* which is a copy of itself */
                count = offer(sample, count, start, hash, filter->greatest_sampled);
        }
        start = (uint32_t)segment.to;
    }
    sample->count = count;
}

/* Does the same for a flat text, by a rolling hash. A masked symbol is like any other here. */
static void sample_codes(const struct filter *filter, struct range range, struct sample *sample)
{
    const struct string string = filter->strands->coded->string;
    uint32_t last = filter->word_length - 1;
    uint32_t end = MIN(range.to, string.length - last);
    uint64_t hash = 0;
    uint64_t weight_of_first = GOLDEN_RATIO;
    uint32_t count = 0;
    for (uint32_t k = 0; range.from < end && k < last; k++) {
        hash = (hash + code_at(&string, range.from + k)) * GOLDEN_RATIO;
        weight_of_first *= GOLDEN_RATIO;
    }
    for (uint32_t start = range.from; start < end; start++) {
        hash = (hash + code_at(&string, start + last)) * GOLDEN_RATIO;
        count = offer(sample, count, start, hash, filter->greatest_sampled);
        hash -= code_at(&string, start) * weight_of_first;
    }
    sample->count = count;
}

static void take_sample(const struct filter *filter, struct range range, struct sample *sample)
{
    (filter->strands->coded ? sample_codes : sample_digits)(filter, range, sample);
    for (uint32_t k = 0; k < sample->count; k++) /* The high bits are alike, and the low poor. */
        sample->hashes[k] = (sample->hashes[k] ^ sample->hashes[k] >> 29) * GOLDEN_RATIO;
}

static inline uint64_t *cell_of(const struct filter *filter, uint64_t hash)
{
    return &filter->cells[(hash >> 32) * filter->cell_count >> 32];
}

static inline uint64_t bits_of(uint64_t hash)
{
    return UINT64_C(1) << (hash >> 22 & 31) | UINT64_C(1) << (hash >> 27 & 31);
}

static cst_status note_part(void *context, unsigned part)
{
    const struct filter *filter = context;
    struct range range = part_of(filter->division, part, 64);
    struct sample sample;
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

/* Returns those of 64 bits from which, within `reach` bits, a set one comes. More follow in `next`.
 */
static uint64_t reach_ahead(uint64_t bits, uint64_t next, uint32_t reach)
{
    for (uint32_t done = 1; done < reach; done *= 2) {
        uint32_t step = MIN(done, reach - done);
        bits |= bits >> step | next << (64 - step);
        next |= next >> step;
    }
    return bits;
}

static cst_status filter_part(void *context, unsigned part)
{
    const struct filter *filter = context;
    struct range range = part_of(filter->division, part, 64);
    struct sample sample;
    for (uint32_t from = range.from; from < range.to; from += CHUNK) {
        uint32_t to = MIN(from + CHUNK, range.to);
        uint64_t unique[CHUNK / 64 + 1] = {0};
        take_sample(
            filter,
            (struct range){from, MIN(to + filter->words_in_factor - 1, filter->division.length)},
            &sample);
        for (uint32_t k = 0; k < sample.count; k++) {
            if (k + CELLS_AHEAD < sample.count)
                prefetch(cell_of(filter, sample.hashes[k + CELLS_AHEAD]));
            uint64_t bits = bits_of(sample.hashes[k]);
            uint64_t is_unique = (*cell_of(filter, sample.hashes[k]) >> 32 & bits) != bits;
            unique[(sample.starts[k] - from) / 64] |= is_unique << sample.starts[k] % 64;
        }
        for (uint32_t word = 0; word < howmany(to - from, 64); word++)
            filter->candidates[from / 64 + word] =
                ~reach_ahead(unique[word], unique[word + 1], filter->words_in_factor);
    }
    return CST_OK;
}

/* Leaves the candidates that have room for a factor, and gives the other strand their images. */
static void mirror_candidates(const struct strands *strands, uint32_t length, uint64_t *candidates)
{
    uint32_t last = strands->middle - length;
    candidates[last / 64] &= UINT64_MAX >> (63 - last % 64);
    for (size_t word = last / 64 + 1; word < bit_words(strands->length); word++)
        candidates[word] = 0;
    for (size_t word = last / 64 + 1; word-- > 0;) {
        uint64_t images = reverse_bits(candidates[word]);
        uint64_t highest = strands->length - length - 64 * word;
        candidates[highest / 64] |= images >> (63 - highest % 64);
        if (highest >= 64)
            candidates[highest / 64 - 1] |= images << 1 << highest % 64;
    }
}

static bool run_filter(const struct strands *strands, uint32_t length, unsigned threads,
                       uint64_t *candidates)
{
    struct filter filter = {.strands = strands,
                            .word_length = MIN(length, MIN(MAX(length / 2, LEAST_WORD), MOST_WORD)),
                            .division = divide_text(strands->middle, threads, strands->tuning)};
    filter.candidates = candidates;
    filter.words_in_factor = MIN(length - filter.word_length + 1, MOST_WORDS_IN_FACTOR);
    uint32_t words_per_sampled = MAX(filter.words_in_factor / SAMPLED_IN_FACTOR, 1);
    filter.greatest_sampled = UINT64_MAX / words_per_sampled;
    filter.cell_count = strands->middle / words_per_sampled / SAMPLED_PER_CELL + 1;
    filter.cells = new_zeroed_dense_array(filter.cell_count, sizeof *filter.cells);
    if (!filter.cells)
        return false;
    (void)run_parts(filter.division, note_part, &filter);
    (void)run_parts(filter.division, filter_part, &filter);
    free(filter.cells);
    if (count_strands(strands) == 2)
        mirror_candidates(strands, length, candidates);
    return true;
}

uint64_t *find_candidates(const struct strands *strands, uint32_t length, unsigned threads)
{
    assert(length >= 1 && length <= strands->middle);
    size_t words = bit_words(strands->length);
    uint64_t *candidates = new_dense_array(words, sizeof *candidates);
    if (!candidates)
        return NULL;
    memset(candidates, 0xff, words * sizeof *candidates);
    if (strands->middle < strands->tuning->least_filtered ||
        run_filter(strands, length, threads, candidates))
        return candidates;
    free(candidates);
    return NULL;
}
