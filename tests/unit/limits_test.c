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

static void add_rows_of_long_text(const cst_text *text, const cst_options *options, rows *out)
{
    CHECK_OK(cst_nodes(text, true, options, add_node_row, out));
    CHECK_OK(cst_runs(text, options, add_repetition_row, out));
    CHECK_OK(cst_top_repeats(text, 3, options, add_factor_row, out));
    CHECK_OK(cst_repeated_spans(text, (cst_repeat_rule){.length = 40, .both_strands = CST_DNA},
                                options, add_span_row, out));
    for (cst_cover_mode mode = CST_BEST_BY_LENGTH; mode <= CST_TOP_REPEATS; mode++)
        CHECK_OK(cst_on_both_strands(text, CST_DNA, mode, 30, options, add_factor_row, out));
}

/* Every fourth is periodic all through, and has more markers than a suffix array would leave. */
static void write_long_text(char *letters, size_t n, unsigned trial, uint64_t *random)
{
    write_genome(letters, n, random);
    if (trial % 4 != 0)
        return;
    families[trial / 4 % 4].write(letters, n, random);
    for (size_t i = 0; i < n; i++)
        letters[i] = "ATC"[letters[i] == 'a' ? 0 : 1 + trial / 16 % 2];
}

static void check_long_texts(unsigned trials, unsigned threads)
{
    char letters[3000];
    uint64_t random = 4 + threads;
    unsigned warned = 0;
    for (unsigned trial = 0; trial < trials; trial++) {
        size_t n = 100 + random_below(&random, sizeof letters - 100);
        set_case("trial %u", trial);
        write_long_text(letters, n, trial, &random);
        cst_text *text = read_text(letters, n, (cst_read_options){.mask = trial % 2 ? "N" : NULL});
        rows got = {0};
        rows wanted = {0};
        cst_options options = {.min_length = trial % 3 * 5};
        struct tuning suffix_array = standard_tuning;
        suffix_array.forced_sorter = SUFFIX_ARRAY;
        text->tuning = &suffix_array;
        add_rows_of_long_text(text, &options, &wanted);
        struct tuning tiny = tiny_tuning(&random);
        tiny.most_unpacked = 99;
        text->tuning = &tiny;
        hold_only_packed(text);
        unsigned warnings = 0;
        cst_text_observe(text, count_warning, &warnings);
        options.threads = threads;
        add_rows_of_long_text(text, &options, &got);
        warned += warnings > 0;
        CHECK_ROWS(&got, &wanted);

        cst_index *index;
        CHECK_EQUAL(cst_index_new(text, NULL, &index), CST_TOO_LONG);
        if (trial % 2 == 0) {
            uint64_t count;
            uint32_t shortest;
            CHECK_EQUAL(cst_count_seeds(text, NULL, &count, &shortest), CST_TOO_LONG);
            CHECK_EQUAL(cst_seeds_per_edge(text, NULL, add_package_row, &got), CST_TOO_LONG);
            CHECK_EQUAL(cst_partial_seeds(text, 9, NULL, add_factor_row, &got), CST_TOO_LONG);
            CHECK_EQUAL(cst_seeds(text, NULL, add_package_row, &got), CST_TOO_LONG);
            CHECK_EQUAL(cst_covers(text, NULL, add_factor_row, &got), CST_TOO_LONG);
        }
        cst_text_free(text);
    }
    CHECK(warned > trials / 6 && warned < trials / 6 * 5);
}

TEST(a_long_text_gets_true_rows_and_perhaps_a_warning)
{
    check_long_texts(96, 1);
}

TEST(a_long_text_gets_true_rows_on_threads)
{
    check_long_texts(24, 3);
}

/* The answers that the bounds on length do not concern. */
static void add_unbounded_rows(const cst_text *text, const cst_options *options, rows *out)
{
    cst_summary summary;
    uint64_t seeds;
    uint32_t shortest;
    CHECK_OK(cst_summarize(text, options, &summary));
    CHECK_OK(cst_count_seeds(text, options, &seeds, &shortest));
    ADD_ROW(out, summary.branches, summary.squares, summary.runs, summary.best_coverage,
            (uint32_t)seeds, shortest);
    CHECK_OK(cst_runs(text, options, add_repetition_row, out));
    CHECK_OK(cst_squares(text, options, add_repetition_row, out));
    CHECK_OK(cst_seeds(text, options, add_package_row, out));
    CHECK_OK(cst_seeds_per_edge(text, options, add_package_row, out));
    CHECK_OK(cst_partial_seeds(text, 30, options, add_factor_row, out));

    cst_index *index;
    cst_text *pattern;
    cst_match match;
    CHECK_OK(cst_index_new(text, options, &index));
    CHECK_OK(cst_text_slice(text, 3, 6, &pattern));
    CHECK_OK(cst_lookup(index, pattern, &match));
    ADD_ROW(out, match.occurrences, match.overlaps, match.coverage);
    cst_text_free(pattern);
    cst_index_free(index);
}

TEST(the_bounds_on_length_leave_other_answers_alone)
{
    char letters[400];
    uint64_t random = 8;
    for (unsigned trial = 0; trial < 40; trial++) {
        set_case("trial %u", trial);
        write_genome(letters, sizeof letters, &random);
        cst_text *text = read_text(letters, sizeof letters, (cst_read_options){0});
        struct tuning tiny = tiny_tuning(&random);
        if (trial % 2)
            text->tuning = &tiny;
        rows got = {0};
        rows wanted = {0};
        add_unbounded_rows(text, NULL, &wanted);
        add_unbounded_rows(text, &(cst_options){.min_length = 20, .max_length = 25}, &got);
        CHECK_ROWS(&got, &wanted);
        cst_text_free(text);
    }
}
