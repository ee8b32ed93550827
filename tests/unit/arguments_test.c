/* Rules and limits that make no sense. */
#include "unit/words.h"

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

TEST(a_comparison_refuses_what_does_not_fit_its_rule_or_its_turn)
{
    cst_text *text = read_text("ACGT", 4, (cst_read_options){0});
    cst_text *protein = read_text("MLEP", 4, (cst_read_options){0});
    cst_text *bytes = read_text("ACGT", 4, (cst_read_options){.format = CST_FORMAT_RAW});
    const size_t size = sizeof(cst_sharing_rule);
    const cst_sharing_rule refused[] = {{size, .repeat.length = 0},
                                        {size, {2, .keep_first = true}, .flags = 0},
                                        {size, {2, .min_count = 1}, .flags = CST_AND_SELF},
                                        {size, .repeat.length = 2, .flags = CST_AND_SELF + 1}};
    cst_comparison *comparison;
    for (size_t k = 0; k < COUNT_OF(refused); k++)
        CHECK_EQUAL(cst_comparison_new(text, &refused[k], NULL, &comparison), CST_BAD_ARGUMENT);
    cst_sharing_rule rule = {size, {2, .both_strands = CST_DNA_OR_RNA}, .flags = 0};
    CHECK_OK(cst_comparison_new(text, &rule, NULL, &comparison));
    cst_reference_part part = {sizeof part, .text = bytes};
    CHECK_EQUAL(cst_comparison_add(comparison, &part), CST_BAD_ARGUMENT);
    part.text = protein;
    CHECK_EQUAL(cst_comparison_add(comparison, &part), CST_BAD_INPUT);
    CHECK_EQUAL(cst_comparison_spans(comparison, (cst_span){0, 4}, add_span_rows, NULL),
                CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_comparison_finish(comparison, 2), CST_BAD_ARGUMENT);
    CHECK_OK(cst_comparison_finish(comparison, 0));
    CHECK_EQUAL(cst_comparison_add(comparison, &part), CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_comparison_spans(comparison, (cst_span){0, 5}, add_span_rows, NULL),
                CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_text_set_files(text, (uint32_t[]){1, 1}, 2), CST_BAD_ARGUMENT);
    cst_comparison_free(comparison);
    cst_text_free(bytes);
    cst_text_free(protein);
    cst_text_free(text);
}

static cst_status count_spans(void *total, const cst_span *spans, size_t count)
{
    (void)spans;
    *(size_t *)total += count;
    return CST_OK;
}

TEST(a_request_for_unique_factors_must_fit_its_call)
{
    const size_t size = sizeof(cst_unique_request);
    const size_t row = sizeof(cst_span);
    const cst_unique_request faulty[] = {
        {size - 4, .row_size = row},          {size, .row_size = row - 4},
        {size, .row_size = row + 4},          {size, row, .flags = CST_UNIQUE_STARTS},
        {size, row, .flags = 4, .length = 2}, {size, row, .both_strands = CST_DNA_OR_RNA + 1}};
    cst_text *text = read_text("abaababb", 8, (cst_read_options){0});
    size_t total = 0;
    for (size_t k = 0; k < COUNT_OF(faulty); k++) {
        CHECK_EQUAL(cst_minimal_unique(text, &faulty[k], NULL, count_spans, &total),
                    CST_BAD_ARGUMENT);
        CHECK_EQUAL(cst_mappable_spans(text, &faulty[k], NULL, count_spans, &total),
                    CST_BAD_ARGUMENT);
    }
    const cst_unique_request all_lengths = {size, .row_size = row};
    const cst_unique_request one_length = {size, row, .length = 2};
    CHECK_EQUAL(cst_minimal_unique(text, NULL, NULL, count_spans, &total), CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_minimal_unique(text, &one_length, NULL, count_spans, &total), CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_mappable_spans(text, &all_lengths, NULL, count_spans, &total),
                CST_BAD_ARGUMENT);
    CHECK_OK(cst_minimal_unique(text, &all_lengths, NULL, count_spans, &total));
    CHECK_OK(cst_mappable_spans(text, &one_length, NULL, count_spans, &total));
    CHECK_EQUAL(total, 3 + 2);
    cst_text_free(text);
}

TEST(the_first_rows_are_at_least_one)
{
    cst_text *text = read_text("abab", 4, (cst_read_options){0});
    CHECK_EQUAL(cst_first_partial_seeds(text, 2, 0, NULL, add_factor_row, NULL), CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_first_covers(text, CST_DNA, CST_FRONTIER, 0, 0, NULL, add_factor_row, NULL),
                CST_BAD_ARGUMENT);
    cst_text_free(text);
}

static cst_status count_pairs(void *total, const cst_pair *pairs, size_t count)
{
    (void)pairs;
    *(size_t *)total += count;
    return CST_OK;
}

TEST(a_request_for_matches_has_its_sizes_and_known_flags)
{
    const size_t size = sizeof(cst_match_request);
    const cst_match_request faulty[] = {{size - 1, .row_size = sizeof(cst_pair)},
                                        {size, .row_size = sizeof(cst_copy)},
                                        {size, sizeof(cst_pair), .min_count = 1},
                                        {size, sizeof(cst_pair), .flags = CST_BY_START << 1}};
    cst_text *text = read_text("abab", 4, (cst_read_options){0});
    size_t pairs = 0;
    CHECK_EQUAL(cst_match_pairs(text, NULL, NULL, count_pairs, &pairs), CST_BAD_ARGUMENT);
    for (size_t k = 0; k < COUNT_OF(faulty); k++)
        CHECK_EQUAL(cst_match_pairs(text, &faulty[k], NULL, count_pairs, &pairs), CST_BAD_ARGUMENT);
    CHECK_OK(cst_match_pairs(text, &(cst_match_request){size, .row_size = sizeof(cst_pair)}, NULL,
                             count_pairs, &pairs));
    CHECK_EQUAL(pairs, 1);
    cst_text_free(text);
}
