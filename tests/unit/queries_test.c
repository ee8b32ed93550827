#include <string.h>

#include "unit/words.h"

/* `at` is an occurrence of the pattern, or n if it has none. */
static void check_pattern(const struct word *word, const cst_index *index, const cst_text *pattern,
                          uint32_t at)
{
    uint32_t m = cst_text_describe(pattern).length;
    uint32_t pairs;
    struct facts facts = at < word->n ? facts_of(word, at, m) : (struct facts){0};
    cst_match match;
    cst_match wanted_match = {facts.first,         facts.occurrences,   facts.overlaps,
                              facts.coverage,      facts.seed_coverage, facts.left_overhang,
                              facts.right_overhang};
    CHECK_OK(cst_lookup(index, pattern, &match));
    CHECK(memcmp(&match, &wanted_match, sizeof match) == 0);

    rows got = {0};
    rows starts = {0};
    rows wanted = {0};
    for (uint32_t i = 0; i < word->n; i++)
        if (common_prefix(word, at, i) >= m)
            ADD_ROW(&starts, i);
    const uint32_t gaps[] = {1, 2, m / 2, UINT32_MAX};
    for (size_t k = 0; k < COUNT_OF(gaps); k++) {
        for (size_t i = 1; i < starts.count; i++) {
            uint32_t gap = starts.items[i] - starts.items[i - 1];
            if (gap < m && gap <= gaps[k])
                ADD_ROW(&wanted, starts.items[i - 1], gap);
        }
        CHECK_OK(cst_count_overlaps(index, pattern, gaps[k], &pairs));
        CHECK_EQUAL(pairs, wanted.count / 2);
        CHECK_OK(cst_overlaps(index, pattern, gaps[k], add_overlap_row, &got));
        CHECK_ROWS(&got, &wanted);
    }
    CHECK_OK(cst_locate(index, pattern, add_position_row, &got));
    CHECK_ROWS(&got, &starts);
}

static void check_slice(const struct word *word, const cst_index *index, uint32_t start,
                        uint32_t length)
{
    cst_text *pattern;
    CHECK_OK(cst_text_slice(word->text, start, start + length, &pattern));
    check_pattern(word, index, pattern,
                  common_prefix(word, start, start) >= length ? start : word->n);
    cst_text_free(pattern);
}

/* A factor with one letter changed: mostly absent, and made to mislead a blind search. */
static void check_near_miss(const struct word *word, const cst_index *index, uint32_t start,
                            uint32_t length, uint64_t *random)
{
    char letters[64];
    length = MIN(length, sizeof letters);
    memcpy(letters, word->letters + start, length);
    letters[random_below(random, length)] = (char)('a' + random_below(random, 3));
    const char *found = memmem(word->letters, word->n, letters, length);
    cst_text *pattern;
    CHECK_OK(cst_text_parse(word->text, letters, length, &pattern));
    check_pattern(word, index, pattern,
                  found && !memchr(letters, word->masked, length)
                      ? (uint32_t)(found - word->letters)
                      : word->n);
    cst_text_free(pattern);
}

static void check_queries(const struct word *word)
{
    byte_vector file = store_index(word->text);
    cst_text *stored = read_text(file.items, file.count, (cst_read_options){0});
    cst_index *index;
    CHECK_OK(cst_index_new(word->n % 2 ? stored : word->text, NULL, &index));
    cst_text_free(stored);
    free(file.items);

    char first;
    size_t spelled_size = 1;
    CHECK_OK(cst_text_spell(word->text, 0, MIN(word->n, 1), &first, &spelled_size));
    uint64_t random = word->n;
    for (uint32_t start = 0; start < word->n; start++)
        for (uint32_t length = 1; start + length <= word->n; length++) {
            /* All factors of a short word; of a long one some hundreds, mostly short. */
            if (word->n <= 24 ? !is_leftmost(word, start, length)
                              : random_below(&random, (size_t)word->n * (length + 8)) > 60)
                continue;
            check_slice(word, index, start, length);
            if (spelled_size == 1)
                check_near_miss(word, index, start, length, &random);
        }
    cst_index_free(index);
}

TEST(queries_on_short_words)
{
    for_short_words(check_queries, true);
}

TEST(queries_on_long_words)
{
    for_long_words(check_queries);
}
