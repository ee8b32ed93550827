/* The default length of the k-mers that tandem arrays are found by. */
#include <string.h>

#include "unit/words.h"

/*
 * Returns the rows of a text with the default k-mers, after checking that those have this length.
 */
static size_t count_with_k(const char *letters, uint32_t word_length)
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

/* A run of period 1 is an array only if it is longer than a k-mer. */
TEST(the_k_mers_of_arrays_suit_the_alphabet_and_skip_unknown_bases)
{
    CHECK_EQUAL(count_with_k("AAAAAAAAAAAAACCCCCCCCCCCCNNNNNNNNNNNNNNNnnnnnnnnnnnnnnn", 12), 1);
    CHECK_EQUAL(count_with_k("AAAAAAAAAAAAACCCCCCCCCCCCNNNNNNNNNNNNNNN\303\251", 12), 1);
    CHECK_EQUAL(count_with_k("xxxxxxxxxxxxxxxxxxxxxxxxxyyyyyyyyyyyyyyyyyyyyyyyy", 24), 1);
    CHECK_EQUAL(
        count_with_k("NNNNNNNNNNEEEEEEEEEabcdefghijklmnopqrstuvwxyz0123456789FHIJKLMOPQRS+-=", 9),
        1);
}
