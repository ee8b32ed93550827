#include "unit/answers.h"
#include "unit/words.h"

static byte_vector sample_index(size_t n, uint64_t *wanted)
{
    char letters[1000];
    uint64_t random = n;
    write_repetitive(letters, n, &random);
    cst_text *text = read_text(letters, n, (cst_read_options){0});
    byte_vector file = store_index(text);
    uint64_t stored;
    *wanted = 0;
    CHECK_OK(digest_answers(text, 1, wanted));
    CHECK_OK(digest_file(file.items, file.count, (cst_read_options){0}, digest_answers, &stored));
    CHECK_EQUAL(stored, *wanted);
    cst_text_free(text);
    return file;
}

/* Among the questions is to write the index again, which reads all of it. */
static void expect_refusal(const byte_vector *file, size_t size)
{
    uint64_t digest;
    cst_status status =
        digest_file(file->items, size, (cst_read_options){0}, digest_answers, &digest);
    CHECK(status == CST_BAD_INDEX || status == CST_BAD_INPUT);
}

TEST(an_index_cut_or_changed_anywhere_is_refused)
{
    const size_t lengths[] = {30, 900};
    for (size_t k = 0; k < COUNT_OF(lengths); k++) {
        uint64_t wanted;
        byte_vector file = sample_index(lengths[k], &wanted);
        for (size_t at = 0; at < file.count; at += k == 0 ? 1 : 97) {
            set_case("%zu letters, byte %zu of %zu", lengths[k], at, file.count);
            if (at > 0)
                expect_refusal(&file, at);
            file.items[at] ^= (uint8_t)(1U << at % 8);
            expect_refusal(&file, file.count);
            file.items[at] ^= (uint8_t)(1U << at % 8);
        }
        free(file.items);
    }
}
