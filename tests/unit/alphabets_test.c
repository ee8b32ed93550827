/* The buckets by codewords at every width of symbol, against suffixes sorted by qsort. */
#include "order/buckets/codewords.h"
#include "unit/words.h"

struct numbers {
    uint32_t *symbols;
    uint32_t n;
};

static uint32_t lcp_of(const struct numbers *text, uint32_t a, uint32_t b)
{
    uint32_t lcp = 0;
    while (MAX(a, b) + lcp < text->n && text->symbols[a + lcp] == text->symbols[b + lcp])
        lcp++;
    return lcp;
}

static int compare_suffixes(const void *left, const void *right, void *context)
{
    const struct numbers *text = context;
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    uint32_t lcp = lcp_of(text, a, b);
    if (MAX(a, b) + lcp == text->n)
        return COMPARE(b, a);
    return COMPARE(text->symbols[a + lcp], text->symbols[b + lcp]);
}

static int compare_numbers(const void *left, const void *right)
{
    return COMPARE(*(const uint32_t *)left, *(const uint32_t *)right);
}

static void add_branch(rows *list, const uint32_t *leaves, uint32_t count, uint32_t length)
{
    uint32_t *starts = new_array(count, sizeof *starts);
    CHECK(starts);
    qsort(memcpy(starts, leaves, count * sizeof *starts), count, sizeof *starts, compare_numbers);
    uint32_t coverage = length;
    for (uint32_t k = 1; k < count; k++)
        coverage += MIN(starts[k] - starts[k - 1], length);
    ADD_ROW(list, starts[0], starts[count - 1], length, count, coverage);
    free(starts);
}

/* In postorder: by their last leaves, and the deeper first. */
static rows branches_of(struct numbers *text)
{
    rows list = {0};
    uint32_t *order = new_array(text->n, sizeof *order);
    CHECK(order);
    for (uint32_t i = 0; i < text->n; i++)
        order[i] = i;
    qsort_r(order, text->n, sizeof *order, compare_suffixes, text);
    for (uint32_t last = 1; last < text->n; last++) {
        uint32_t outside = last + 1 < text->n ? lcp_of(text, order[last], order[last + 1]) : 0;
        uint32_t length = lcp_of(text, order[last - 1], order[last]);
        for (uint32_t first = last - 1; length > outside; first--) {
            uint32_t shared = first > 0 ? lcp_of(text, order[first - 1], order[last]) : 0;
            if (shared < length)
                add_branch(&list, order + first, last - first + 1, length);
            length = shared;
        }
    }
    free(order);
    return list;
}

static cst_status add_if_branch(void *list, const cst_node *node)
{
    if (node->kind & CST_BRANCH)
        ADD_ROW(list, node->start, node->last_start, node->length, node->occurrences,
                node->coverage);
    return CST_OK;
}

enum skew {
    EVEN,
    LIKE_WORDS,
    HALVING, /* which gives the longest codewords */
    SKEWS
};

static uint32_t draw_symbol(uint32_t alphabet, enum skew skew, uint64_t *random)
{
    uint32_t rank = random_below(random, alphabet);
    if (skew == LIKE_WORDS)
        rank >>= random_below(random, highest_bit(alphabet) + 1);
    if (skew == HALVING)
        rank = lowest_bit(1 + random_below(random, 1 << 20));
    return (rank + alphabet / 3) % alphabet;
}

/* Every symbol once, and then drawn ones with copies and tandem arrays of them. */
static void write_numbers(struct numbers *text, uint32_t alphabet, enum skew skew, uint64_t *random)
{
    for (uint32_t i = 0; i < alphabet; i++)
        text->symbols[i] = alphabet - 1 - i;
    for (uint32_t i = alphabet; i < text->n;) {
        uint32_t kind = random_below(random, 20);
        uint32_t back = 1 + random_below(random, kind == 0 ? i : MIN(i, 20));
        uint32_t end = i + 1 + (kind < 2 ? random_below(random, 60) : 0);
        for (; i < MIN(end, text->n); i++)
            text->symbols[i] =
                kind < 2 ? text->symbols[i - back] : draw_symbol(alphabet, skew, random);
    }
}

static void check_alphabet(uint32_t alphabet, enum skew skew, uint64_t *random)
{
    struct numbers numbers = {.n = alphabet + 1500 + random_below(random, 64)};
    numbers.symbols = new_array(numbers.n, sizeof *numbers.symbols);
    CHECK(numbers.symbols);
    write_numbers(&numbers, alphabet, skew, random);
    set_case("%u symbols, with skew %d", alphabet, (int)skew);
    cst_text *text;
    CHECK_OK(cst_text_new(numbers.symbols, numbers.n, sizeof(uint32_t), &text));
    CHECK_EQUAL(text->alphabet, alphabet);
    struct tuning tuning = alphabet < 5000 ? tiny_tuning(random) : standard_tuning;
    tuning.forced_sorter = FLAT_BUCKETS;
    tuning.work_per_suffix = 1000;
    text->tuning = &tuning;

    rows got = {0};
    rows wanted = branches_of(&numbers);
    cst_options options = {.threads = 1 + random_below(random, 3)};
    CHECK_OK(cst_nodes(text, false, &options, add_if_branch, &got));
    CHECK(got.count > 0);
    CHECK_ROWS(&got, &wanted);
    cst_text_free(text);
    free(numbers.symbols);
}

TEST(coded_buckets_take_alphabets_around_each_power_of_two)
{
    uint64_t random = 1;
    for (uint32_t power = 2; power <= 1 << 20; power *= 2)
        for (uint32_t alphabet = power - 1; alphabet <= power + 1; alphabet++)
            for (enum skew skew = EVEN; skew < SKEWS; skew++)
                if (power < 1 << 15 || skew == alphabet % SKEWS)
                    check_alphabet(alphabet, skew, &random);
}

/* The example of codewords.h. */
TEST(codewords_keep_the_order_and_are_short_for_common_symbols)
{
    struct strands strands = {
        .tuning = &standard_tuning,
        .length = 8,
        .middle = 8,
        .flat = {(const uint8_t *)"a banana", .length = 8, .alphabet = BYTE_ALPHABET}};
    struct codebook *codebook = make_codebook(&strands, 1);
    CHECK(codebook);
    for (const char *row = " 001a01b10n11"; *row;) {
        codeword word = codebook->codewords[(uint8_t)*row++];
        CHECK_EQUAL(length_of(word), strspn(row, "01"));
        CHECK_EQUAL(word >> (64 - length_of(word)), strtoul(row, NULL, 2));
        row += length_of(word);
    }
    codebook_free(codebook);
}
