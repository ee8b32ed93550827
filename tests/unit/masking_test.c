/* What all repeats cover together, against its definition. */
#include <string.h>

#include "unit/near_copies.h"
#include "unit/strands.h"

/* Whether the factor at `start` makes its positions repeated. `other` is the other strand. */
static bool is_repeated(const struct word *word, const char *other, cst_repeat_rule rule,
                        uint32_t start)
{
    uint32_t count = 0;
    uint32_t first = start;
    if (common_prefix(word, start, start) < rule.length)
        return false;
    for (uint32_t i = 0; i + rule.length <= word->n; i++) {
        uint32_t copies = common_prefix(word, start, i) >= rule.length;
        if (rule.both_strands && common_prefix(word, i, i) >= rule.length)
            copies +=
                memcmp(word->letters + start, other + word->n - i - rule.length, rule.length) == 0;
        count += copies;
        first = copies ? MIN(first, i) : first;
    }
    return count >= rule.min_count && !(rule.keep_first && start == first);
}

static void check_rule(const struct word *word, cst_repeat_rule rule, unsigned threads)
{
    char *other = new_array(word->n, 1);
    bool *inside = new_zeroed_array(word->n + 1, sizeof *inside);
    CHECK(other && inside);
    write_reverse_complement(other, word->letters, word->n, rule.both_strands);
    for (uint32_t start = 0; start < word->n; start++)
        if (is_repeated(word, other, rule, start))
            memset(inside + start, true, rule.length);
    for (uint32_t i = 0; rule.invert && i < word->n; i++)
        inside[i] = !inside[i] && common_prefix(word, i, i) > 0;

    rows wanted = {0};
    rows got = {0};
    for (uint32_t i = 0; i <= word->n; i++)
        if (inside[i] != (i > 0 && inside[i - 1]))
            ADD_ROW(&wanted, i);
    CHECK_OK(cst_repeated_spans(word->text, rule, &(cst_options){.threads = threads}, add_span_row,
                                &got));
    CHECK_ROWS(&got, &wanted);
    free(other);
    free(inside);
}

static void check_lengths(const struct word *word, uint32_t least, unsigned threads)
{
    uint64_t random = word->n * 7 + least;
    for (uint32_t length = least; length < 2 * word->n + 2 && length < 300;
         length += 1 + random_below(&random, 4 * (size_t)length)) {
        cst_repeat_rule rule = {
            .length = length, .min_count = 2 + random_below(&random, 2) * random_below(&random, 5)};
        rule.keep_first = random_below(&random, 3) == 0;
        rule.invert = random_below(&random, 4) == 0;
        /* The oracle knows the complements of letters, but not of ideographs. */
        if (random_below(&random, 2) && !has_dictionary(word->text))
            rule.both_strands = molecule_of(word->letters, word->n) == CST_RNA ? CST_RNA : CST_DNA;
        check_rule(word, rule, threads);
    }
}

static void check_word(const struct word *word)
{
    check_lengths(word, 1 + word->n % 2, word->n % 8 == 0 ? 3 : 1);
}

static void check_near_copies(const struct word *word, cst_options bounds)
{
    check_lengths(word, bounds.min_length + 1, bounds.threads);
    check_lengths(word, 28 + bounds.max_length, 1);
    CHECK_OK(cst_summarize(word->text, NULL, &(cst_summary){0})); /* takes the other ways */
}

TEST(repeated_spans_of_short_words)
{
    for_short_words(check_word, true);
}

TEST(repeated_spans_of_long_words_and_near_copies_on_threads)
{
    for_genomes(check_word, 200, 400, true);
    for_near_copies(check_near_copies, 300, 300);
}

/* A palindrome that occurs once is a repeat, however it is hashed. */
TEST(repeated_spans_of_inverted_copies_pass_the_filter)
{
    char letters[700];
    uint64_t random = 1;
    for (unsigned trial = 0; trial < 150; trial++) {
        struct word word = {letters, sizeof letters - trial % 64, .masked = trial % 2 ? 'N' : '\0'};
        write_genome(letters, word.n, &random);
        uint32_t arm = 10 + random_below(&random, 90);
        uint32_t start = random_below(&random, 300);
        uint32_t loop = trial % 3 ? 0 : random_below(&random, 99);
        write_reverse_complement(letters + start + arm + loop, letters + start, arm, CST_DNA);
        set_case("%.*s", (int)word.n, letters);
        word.text =
            read_text(letters, word.n, (cst_read_options){.mask = word.masked ? "N" : NULL});
        struct tuning tuning = tiny_tuning(&random);
        tuning.least_filtered = 0;
        word.text->tuning = &tuning;
        oracle_prepare(&word);
        check_rule(&word,
                   (cst_repeat_rule){28 + random_below(&random, 2 * (size_t)arm), 2, CST_DNA,
                                     .keep_first = trial % 5 == 0},
                   1 + trial % 2);
        free(word.common);
        cst_text_free(word.text);
    }
}

TEST(repeated_spans_need_a_length_and_two_occurrences)
{
    cst_text *text = read_text("abab", 4, (cst_read_options){0});
    rows got = {0};
    CHECK_EQUAL(cst_repeated_spans(text, (cst_repeat_rule){0}, NULL, add_span_row, &got),
                CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_repeated_spans(text, (cst_repeat_rule){.length = 1, .min_count = 1}, NULL,
                                   add_span_row, &got),
                CST_BAD_ARGUMENT);
    CHECK_OK(cst_repeated_spans(text, (cst_repeat_rule){.length = 2}, NULL, add_span_row, &got));
    CHECK(got.count == 2 && got.items[0] == 0 && got.items[1] == 4);
    free(got.items);
    cst_text_free(text);
}
