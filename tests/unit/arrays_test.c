/* Tandem arrays, against the definition in cst-arrays(1), step by step. */
#include <string.h>

#include "unit/words.h"

enum {
    MOST_LETTERS = 6000
};

struct subject {
    const char *letters;
    uint32_t n, k;
    uint32_t gaps[MOST_LETTERS]; /* of the link that starts at each position, or 0 */
};

struct span {
    uint32_t start, end, first_copy;
};

typedef VECTOR(struct span) span_list;

static void find_gaps(struct subject *s, uint32_t max_period)
{
    for (uint32_t i = 0; i < s->n; i++) {
        s->gaps[i] = 0;
        if (i + s->k > s->n || memchr(s->letters + i, 'N', s->k))
            continue;
        for (uint32_t gap = 1; gap <= MIN(i, max_period) && !s->gaps[i]; gap++)
            if (s->letters[i] == s->letters[i - gap] &&
                memcmp(s->letters + i, s->letters + i - gap, s->k) == 0)
                s->gaps[i] = gap;
    }
}

/* Follows the band of the gaps [least, end). */
static void add_chains(const struct subject *s, uint32_t least, uint32_t end, span_list *chains)
{
    for (uint32_t first = 0, i; first < s->n; first = i) {
        i = first + 1;
        if (s->gaps[first] < least || s->gaps[first] >= end)
            continue;
        int64_t credit = 1;
        int64_t highest = 0;
        uint32_t covered_to = first;
        struct span chain = {first - s->gaps[first], 0, s->gaps[first]};
        for (i = first; i < s->n && credit > 0; i++) {
            credit--;
            if (s->gaps[i] < least || s->gaps[i] >= end)
                continue;
            credit = MIN(credit + 12 * (int64_t)(i + s->k - MAX(i, covered_to)),
                         200 + chain.first_copy / 2);
            covered_to = i + s->k;
            chain.end = credit >= highest ? covered_to : chain.end;
            highest = MAX(highest, credit);
        }
        if (chain.end - chain.start >= 2 * chain.first_copy)
            CHECK(PUSH(chains, chain));
    }
}

static int compare_spans(const void *left, const void *right)
{
    const struct span *a = left;
    const struct span *b = right;
    return a->start != b->start ? COMPARE(a->start, b->start)
                                : COMPARE(a->first_copy, b->first_copy);
}

static uint32_t next_class(uint32_t gap)
{
    uint32_t width = 1;
    while (gap / width >= 128)
        width *= 2;
    return gap + width;
}

static span_list pieces_of(const struct subject *s)
{
    span_list chains = {0};
    span_list pieces = {0};
    for (uint32_t gap = 1; gap < s->n; gap = next_class(gap))
        add_chains(s, gap, gap < 64 ? gap + 1 : next_class(next_class(gap)), &chains);
    if (chains.count > 0)
        qsort(chains.items, chains.count, sizeof *chains.items, compare_spans);
    for (size_t c = 0; c < chains.count; c++) {
        struct span *last = pieces.count ? &pieces.items[pieces.count - 1] : NULL;
        if (last && chains.items[c].start + s->k <= last->end)
            last->end = MAX(last->end, chains.items[c].end);
        else
            CHECK(PUSH(&pieces, chains.items[c]));
    }
    free(chains.items);
    return pieces;
}

static bool joins(const struct subject *s, struct span piece, struct span array)
{
    uint32_t linked = 0;
    for (uint32_t i = piece.start; i < piece.start + piece.first_copy; i++)
        linked += s->gaps[i] && i - s->gaps[i] >= array.start && i - s->gaps[i] < array.end;
    int64_t distance = (int64_t)piece.start - array.end;
    return 4 * distance <= MIN(piece.end - piece.start, array.end - array.start) &&
           12 * linked >= piece.first_copy;
}

static span_list arrays_of(const struct subject *s, unsigned *joined)
{
    span_list pieces = pieces_of(s);
    span_list arrays = {0};
    for (size_t p = 0; p < pieces.count; p++) {
        struct span piece = pieces.items[p];
        size_t a = 0;
        while (a < arrays.count && !joins(s, piece, arrays.items[a]))
            a++;
        *joined += a < arrays.count;
        if (a < arrays.count)
            piece.start = arrays.items[a].start;
        else if (a > 0)
            piece.start = MAX(piece.start, arrays.items[a - 1].end);
        arrays.count = a;
        CHECK(PUSH(&arrays, piece));
    }
    free(pieces.items);
    return arrays;
}

/* The gap of the link at i if it lies within the array, or else 0. */
static uint32_t gap_in(const struct subject *s, struct span array, uint32_t i)
{
    return i + s->k <= array.end && i >= array.start + s->gaps[i] ? s->gaps[i] : 0;
}

static bool is_monomer(const struct subject *s, struct span array, const uint32_t *counts,
                       uint32_t gap, uint32_t period)
{
    if (100 * counts[gap] < array.end - array.start - counts[0])
        return false;
    for (uint32_t other = gap - gap / 3; other <= gap + gap / 3 && other < MOST_LETTERS; other++)
        if (counts[other] > counts[gap] || (other < gap && counts[other] == counts[gap]))
            return false;
    uint32_t section = (period + 3) / 4;
    uint32_t with_link = 0;
    for (uint32_t from = array.start; from < array.end; from += section) {
        bool has_link = false;
        for (uint32_t i = from; i < MIN(from + section, array.end); i++)
            has_link |= gap_in(s, array, i) > 0 && gap_in(s, array, i) <= 3 * gap;
        with_link += has_link;
    }
    return 2 * with_link > howmany(array.end - array.start, section);
}

static uint32_t unit_of(const struct subject *s, struct span array, uint32_t period)
{
    static uint32_t first_of[MOST_LETTERS];
    static uint32_t weight_of[MOST_LETTERS]; /* by the first of some linked words */
    for (uint32_t i = array.start; i < array.end; i++) {
        uint32_t gap = gap_in(s, array, i);
        first_of[i] = gap ? first_of[i - gap] : i;
        weight_of[i] = 0;
        weight_of[first_of[i]] += MIN(gap, period);
    }
    uint32_t best = array.start;
    uint64_t most = 0;
    for (uint32_t start = array.start; start + period <= array.end; start++) {
        uint64_t weight = 0;
        for (uint32_t i = start; i < start + period; i++)
            weight += weight_of[first_of[i]];
        best = weight > most ? start : best;
        most = MAX(most, weight);
    }
    return best;
}

static cst_array describe(const struct subject *s, struct span span)
{
    uint32_t counts[MOST_LETTERS] = {0};
    bool matched[MOST_LETTERS] = {0};
    cst_array array = {span.start, span.end, .period = 1, .monomer = 1};
    for (uint32_t i = span.start; i < span.end; i++)
        counts[gap_in(s, span, i)]++;
    for (uint32_t gap = 1; gap < s->n; gap++)
        array.period = counts[gap] > counts[array.period] ? gap : array.period;
    if (counts[array.period] == 0)
        return (cst_array){0};
    while (array.monomer < array.period &&
           !is_monomer(s, span, counts, array.monomer, array.period))
        array.monomer++;
    for (uint32_t i = span.start; i < span.end; i++)
        if (gap_in(s, span, i) > 0 && 2 * s->gaps[i] <= 3 * array.period) {
            memset(matched + i, true, s->k);
            memset(matched + i - s->gaps[i], true, s->k);
        }
    for (uint32_t i = span.start; i < span.end; i++)
        array.matched += matched[i];
    array.unit_start = unit_of(s, span, array.period);
    return array;
}

/* Arrays whose copies differ, some of higher order, with other letters and masked ones between. */
static void write_arrays(char *letters, uint32_t n, const char *alphabet, uint64_t *random)
{
    uint32_t period = 1;
    for (uint32_t i = 0; i < n;) {
        uint32_t kind = random_below(random, 8);
        uint32_t size = 1 + random_below(random, kind < 3 ? 300 : n / 3);
        uint32_t rarity = 4U << random_below(random, 8);
        period = kind == 3 ? period * (2 + random_below(random, 4))
                           : 1 + random_below(random, 2U << random_below(random, 9));
        for (uint32_t end = MIN(i + size, n); i < end; i++) {
            bool is_new = kind < 2 || i < period || random_below(random, rarity) == 0;
            letters[i] = (char)(is_new ? alphabet[random_below(random, strlen(alphabet))]
                                       : letters[i - period]);
            if (kind == 2 && end - i < 20)
                letters[i] = 'N';
            if (is_new && kind >= 3 && random_below(random, 5) == 0)
                period = MAX(period + random_below(random, 3) - 1, 1);
        }
    }
}

static void check_subject(struct subject *s, cst_array_rule rule, unsigned threads,
                          uint64_t *random, unsigned seen[3])
{
    cst_text *text = read_text(s->letters, s->n, (cst_read_options){.mask = "N"});
    struct tuning tuning = tiny_tuning(random);
    text->tuning = &tuning;
    if (random_below(random, 2))
        hold_only_packed(text);
    find_gaps(s, rule.max_period);
    span_list spans = arrays_of(s, &seen[0]);
    rows wanted = {0};
    rows got = {0};
    for (size_t a = 0; a < spans.count; a++) {
        cst_array array = describe(s, spans.items[a]);
        if (array.end - array.start < rule.min_length || array.period < rule.min_period)
            continue;
        CHECK_OK(add_array_row(&wanted, &array));
        seen[array.monomer < array.period ? 1 : 2]++;
    }
    CHECK_OK(cst_arrays(text, rule, &(cst_options){.threads = threads}, add_array_row, &got));
    CHECK_ROWS(&got, &wanted);
    free(spans.items);
    cst_text_free(text);
}

TEST(arrays_follow_their_definition_in_any_blocks_and_on_threads)
{
    static const char *const alphabets[] = {"ACGT", "AAATTTCG", "ab", "ACDEFGHIKLMPQRSTVWY"};
    static char letters[MOST_LETTERS];
    static struct subject subject = {.letters = letters};
    unsigned seen[3] = {0}; /* joined pieces, and arrays with a monomer and without */
    uint64_t random = 1;
    for (unsigned trial = 0; trial < 400; trial++) {
        subject.n = 30 + random_below(&random, trial % 4 ? 1500 : MOST_LETTERS - 30);
        subject.k = 1 + random_below(&random, trial % 9 ? 14 : 70);
        write_arrays(letters, subject.n, alphabets[trial / 4 % 4], &random);
        if (trial % 25 == 0)
            families[trial / 25 % 8].write(letters, subject.n, &random);
        cst_array_rule rule = {1 + random_below(&random, 60), 1 + random_below(&random, 3),
                               4U << random_below(&random, 11), subject.k};
        set_case("trial %u: words of %u, up to %u, in %.*s", trial, subject.k, rule.max_period,
                 (int)subject.n, letters);
        check_subject(&subject, rule, 1 + trial % 3, &random, seen);
    }
    CHECK(seen[0] > 50 && seen[1] > 50 && seen[2] > 50);
}

/* Returns the rows of a text with the default words, after checking that those have this length. */
static size_t count_with_words(const char *letters, uint32_t word_length)
{
    cst_text *text = read_text(letters, strlen(letters), (cst_read_options){0});
    rows got = {0};
    rows wanted = {0};
    CHECK_OK(cst_arrays(text, (cst_array_rule){1, .word_length = word_length}, NULL, add_array_row,
                        &wanted));
    CHECK_OK(cst_arrays(text, (cst_array_rule){.min_length = 1}, NULL, add_array_row, &got));
    size_t count = got.count / 6;
    CHECK_ROWS(&got, &wanted);
    cst_text_free(text);
    return count;
}

/* A run of period 1 is an array only if it is longer than a word. */
TEST(the_words_of_arrays_suit_the_alphabet_and_skip_unknown_bases)
{
    CHECK_EQUAL(count_with_words("AAAAAAAAAAAAACCCCCCCCCCCCNNNNNNNNNNNNNNNnnnnnnnnnnnnnnn", 12), 1);
    CHECK_EQUAL(count_with_words("AAAAAAAAAAAAACCCCCCCCCCCCNNNNNNNNNNNNNNN\303\251", 12), 1);
    CHECK_EQUAL(count_with_words("xxxxxxxxxxxxxxxxxxxxxxxxxyyyyyyyyyyyyyyyyyyyyyyyy", 24), 1);
    CHECK_EQUAL(count_with_words(
                    "NNNNNNNNNNEEEEEEEEEabcdefghijklmnopqrstuvwxyz0123456789FHIJKLMOPQRS+-=", 9),
                1);
}
