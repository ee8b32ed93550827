/* What a rewriter refuses, and what a probe finds. The cases hold its output to a definition. */
#include <string.h>

#include "unit/check.h"

static cst_reader *reader_of(const char *bytes)
{
    cst_reader *reader;
    CHECK_OK(cst_reader_from_memory(bytes, strlen(bytes), "file", NULL, &reader));
    return reader;
}

/* Rewrites an input with an edit for each of so many records, and returns the first failure. */
static cst_status rewrite(const char *input, const cst_edit *edit, size_t records,
                          const char *cause)
{
    byte_vector output = {0};
    cst_rewriter *rewriter;
    cst_reader *reader = reader_of(input);
    CHECK_OK(cst_rewriter_new(add_to_bytes, &output, &rewriter));
    cst_status status = cst_rewriter_begin(rewriter, reader);
    for (size_t k = 0; status == CST_OK && k < records; k++)
        status = cst_rewriter_record(rewriter, edit);
    if (status == CST_OK)
        status = cst_rewriter_end(rewriter);
    CHECK(strstr(cst_reader_error(reader), cause));
    cst_rewriter_free(rewriter);
    cst_reader_close(reader);
    free(output.items);
    return status;
}

TEST(a_rewriter_refuses_an_input_that_differs_from_its_edits)
{
    cst_edit edit = {sizeof edit, CST_TO_N, .length = 2};
    CHECK_OK(rewrite(">x\nAC\n>y\nGT\n", &edit, 2, ""));
    CHECK_EQUAL(rewrite(">x\nAC\n>y\nGT\n", &edit, 1, "has changed"), CST_BAD_INPUT);
    CHECK_EQUAL(rewrite(">x\nAC\n>y\nGT\n", &edit, 3, "has changed"), CST_BAD_INPUT);
    CHECK_EQUAL(rewrite(">x\nAC\n>y\nGTA\n", &edit, 2, "has changed"), CST_BAD_INPUT);
    CHECK_EQUAL(rewrite("@x\nAC\n+\nI", &edit, 1, "file:4: malformed"), CST_BAD_INPUT);
    CHECK_EQUAL(rewrite("\xff\xfe\x2d\x4e", &edit, 1, "only from UTF-8"), CST_BAD_INPUT);
}

TEST(a_rewriter_refuses_edits_that_do_not_fit)
{
    static const cst_long_span stretches[][2] = {
        {{0, 1}, {1, 2}}, {{2, 3}, {0, 1}}, {{0, 1}, {2, 2}}, {{0, 1}, {2, 5}}, {{0, 1}, {2, 4}}};
    for (size_t k = 0; k < COUNT_OF(stretches); k++) {
        cst_edit edit = {sizeof edit, CST_CUT, 4, stretches[k], 2};
        CHECK_EQUAL(rewrite("text", &edit, 1, ""),
                    k + 1 < COUNT_OF(stretches) ? CST_BAD_ARGUMENT : CST_OK);
    }
    for (cst_change change = CST_TO_LOWER_CASE; change <= CST_DROP + 1; change++) {
        cst_edit edit = {sizeof edit, change, .length = 4};
        CHECK_EQUAL(rewrite("text", &edit, 1, "") == CST_OK,
                    change == CST_CUT || change == CST_DROP);
        CHECK_EQUAL(rewrite(">\nACGT", &edit, 1, "") == CST_OK,
                    change != CST_CUT && change <= CST_DROP);
    }
}

TEST(an_edit_may_come_from_a_later_release_if_its_new_fields_are_zero)
{
    struct {
        cst_edit edit;
        uint64_t later;
    } grown = {{sizeof grown, CST_CUT, .length = 4}, 0};
    CHECK_OK(rewrite("text", &grown.edit, 1, ""));
    grown.later = 1;
    CHECK_EQUAL(rewrite("text", &grown.edit, 1, ""), CST_BAD_ARGUMENT);
    grown.edit.size = sizeof grown.edit - 1;
    CHECK_EQUAL(rewrite("text", &grown.edit, 1, ""), CST_BAD_ARGUMENT);
    CHECK_EQUAL(rewrite("text", NULL, 1, ""), CST_BAD_ARGUMENT);
}

TEST(a_probe_judges_the_first_record)
{
    static const struct {
        const char *bytes;
        cst_content content;
    } files[] = {{"; note\n>x\nAC\n>y\nA>", CST_CONTENT_FASTA},
                 {"@r\nAC\n+\nII\n@s", CST_CONTENT_FASTQ},
                 {"\xef\xbb\xbf\r\n {\"a\": [\"\\\"}\", {}]} \r\nrest", CST_CONTENT_JSON_LINES},
                 {"{}", CST_CONTENT_JSON_LINES},
                 {"> A quotation\nThe people like the people who like them\n", CST_CONTENT_OTHER},
                 {"@you hello\n@me hello\n", CST_CONTENT_OTHER},
                 {"{\n\"a\": 1}\n", CST_CONTENT_OTHER},
                 {"{\"a\": 1} and more\n", CST_CONTENT_OTHER},
                 {"{\\bf title}\n", CST_CONTENT_OTHER},
                 {"", CST_CONTENT_OTHER}};
    for (size_t k = 0; k < COUNT_OF(files); k++) {
        set_case("file %zu", k);
        cst_reader *reader = reader_of(files[k].bytes);
        const char *compression;
        cst_content content;
        CHECK_OK(cst_reader_probe(reader, &compression, &content));
        CHECK(!compression);
        CHECK_EQUAL(content, files[k].content);
        CHECK_EQUAL(cst_reader_probe(reader, &compression, &content), CST_BAD_ARGUMENT);
        cst_reader_close(reader);
    }
}
