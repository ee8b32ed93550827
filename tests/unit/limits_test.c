/* The limits on length, and texts that only the buckets may sort. */
#include <string.h>

#include "text/builder.h"
#include "unit/answers.h"
#include "unit/words.h"

/* A builder that has run out of memory only counts, so it reaches any length at once. */
static struct builder counted(uint64_t bases, uint64_t unknown, uint64_t others)
{
    return (struct builder){.allows_oversize = true,
                            .only_counts = true,
                            .length = bases + unknown + others,
                            .composition = {bases, unknown}};
}

static enum overflow judge(uint64_t bases, uint64_t unknown, uint64_t others, bool complete)
{
    struct builder builder = counted(bases, unknown, others);
    return judge_length(&builder, complete);
}

TEST(the_length_limits_are_exact)
{
    struct builder builder = {.only_counts = true, .length = CST_MAX_LENGTH - 1};
    cst_text *text;
    builder_add_bytes(&builder, (const uint8_t *)"a", 1);
    CHECK_EQUAL(builder_finish(&builder, "", &text), CST_NO_MEMORY);
    builder_add_bytes(&builder, (const uint8_t *)"a", 1);
    CHECK_EQUAL(builder_finish(&builder, "", &text), CST_TOO_LONG);
    builder_free(&builder);

    CHECK_EQUAL(judge(CST_MAX_NUCLEOTIDES, 0, 0, true), FITS);
    CHECK_EQUAL(judge(CST_MAX_NUCLEOTIDES, 1, 0, false), OVER_LIMIT_OF_NUCLEOTIDES);
    CHECK_EQUAL(judge(0, 0, CST_MAX_LENGTH, true), FITS);
    CHECK_EQUAL(judge(0, 0, CST_MAX_LENGTH + 1, false), OVER_LIMIT_OF_OTHER_TEXT);
    CHECK_EQUAL(judge(1800000000, 999, 200000000, true), FITS);
    CHECK_EQUAL(judge(1800000000, 999, 200000001, true), OVER_LIMIT_OF_OTHER_TEXT);
    /* More bases may yet follow. */
    CHECK_EQUAL(judge(1800000000, 999, 200000001, false), FITS);
}

TEST(the_limit_of_a_collection_counts_its_borders)
{
    struct builder whole = counted(CST_MAX_LENGTH, 0, 0);
    struct builder part = counted(CST_MAX_LENGTH - 1, 0, 0);
    part.whole = &whole;
    CHECK_EQUAL(judge_length(&part, true), FITS);
    builder_add_bytes(&part, (const uint8_t *)"A", 1);
    CHECK_EQUAL(judge_length(&part, false), OVER_LIMIT_OF_NUCLEOTIDES);
}

TEST(a_collection_is_joined_as_it_is_read)
{
    static const char fasta[] = ">x\nACACNAC\n>empty\n>y\nCACAC\n";
    static const char *const names[] = {"x", "empty", "y"};
    static const uint32_t lengths[] = {7, 0, 5};
    const cst_read_options options = {.mask = "N"};
    cst_reader *reader;
    cst_collection *collection;
    cst_text *parts[3];
    cst_text *collected;
    cst_text *joined;
    const char *name;
    uint32_t length;
    CHECK_OK(cst_collection_new(&collection));
    CHECK_EQUAL(cst_collection_finish(collection, &collected), CST_BAD_ARGUMENT);
    CHECK_OK(cst_reader_from_memory(fasta, strlen(fasta), "set", &options, &reader));
    for (size_t k = 0; k < COUNT_OF(names); k++) {
        CHECK_OK(cst_reader_collect(reader, collection, &name, &length));
        CHECK(name && strcmp(name, names[k]) == 0 && length == lengths[k]);
    }
    CHECK(cst_reader_collect(reader, collection, &name, &length) == CST_OK && !name);
    CHECK_EQUAL(cst_collection_length(collection), 14);
    CHECK_OK(cst_collection_finish(collection, &collected));
    cst_collection_free(collection);
    cst_reader_close(reader);

    CHECK_OK(cst_reader_from_memory(fasta, strlen(fasta), "set", &options, &reader));
    for (size_t k = 0; k < COUNT_OF(names); k++)
        CHECK_OK(cst_reader_next(reader, &parts[k]));
    CHECK_OK(cst_text_join(parts, COUNT_OF(names), &joined));
    uint64_t got = 0;
    uint64_t wanted = 0;
    CHECK_OK(digest_rows(collected, 1, &got));
    CHECK_OK(digest_rows(joined, 1, &wanted));
    CHECK_EQUAL(got, wanted);
    CHECK_EQUAL(cst_text_describe(collected).unmasked, 11);
    for (size_t k = 0; k < COUNT_OF(names); k++)
        cst_text_free(parts[k]);
    cst_text_free(joined);
    cst_text_free(collected);
    cst_reader_close(reader);
}

static void count_warning(void *count, const cst_phase *phase)
{
    *(unsigned *)count += phase->is_warning;
}

/* Every fourth is periodic all through, and has more markers than a suffix array would leave. */
static void write_oversize_text(char *letters, size_t n, unsigned trial, uint64_t *random)
{
    write_genome(letters, n, random);
    if (trial % 4 != 0)
        return;
    families[trial / 4 % 4].write(letters, n, random);
    for (size_t i = 0; i < n; i++)
        letters[i] = "ATC"[letters[i] == 'a' ? 0 : 1 + trial / 16 % 2];
}

TEST(an_oversize_text_gets_a_warning_if_it_is_slow)
{
    char letters[3000];
    uint64_t random = 5;
    unsigned trials = 96;
    unsigned warned = 0;
    for (unsigned trial = 0; trial < trials; trial++) {
        size_t n = 100 + random_below(&random, sizeof letters - 100);
        write_oversize_text(letters, n, trial, &random);
        cst_text *text = read_text(letters, n, (cst_read_options){.mask = trial % 2 ? "N" : NULL});
        struct tuning tiny = tiny_tuning(&random);
        tiny.most_unpacked = 99;
        text->tuning = &tiny;
        unsigned warnings = 0;
        cst_text_observe(text, count_warning, &warnings);
        CHECK_OK(cst_summarize(text, NULL, &(cst_summary){0}));
        warned += warnings > 0;
        cst_text_free(text);
    }
    CHECK(warned > trials / 6 && warned < trials / 6 * 5);
}

TEST(two_oversize_strands_must_be_ascii)
{
    static const char *const texts[] = {"GATTACA~", "GATTACA\303\251"};
    for (size_t is_wide = 0; is_wide < COUNT_OF(texts); is_wide++) {
        cst_text *text = read_text(texts[is_wide], strlen(texts[is_wide]), (cst_read_options){0});
        struct tuning tuning = standard_tuning;
        tuning.most_unpacked = 8;
        text->tuning = &tuning;
        CHECK_EQUAL(cst_on_both_strands(text, CST_DNA, CST_FRONTIER, 0,
                                        &(cst_options){.min_length = 9}, add_factor_row, NULL),
                    is_wide ? CST_TOO_LONG : CST_OK);
        cst_text_free(text);
    }
}
