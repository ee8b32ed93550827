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

TEST(the_first_rows_are_at_least_one)
{
    cst_text *text = read_text("abab", 4, (cst_read_options){0});
    CHECK_EQUAL(cst_first_partial_seeds(text, 2, 0, NULL, add_factor_row, NULL), CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_first_covers(text, CST_DNA, CST_FRONTIER, 0, 0, NULL, add_factor_row, NULL),
                CST_BAD_ARGUMENT);
    cst_text_free(text);
}
