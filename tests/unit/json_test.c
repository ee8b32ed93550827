/*
 * The reader of JSON lines against jq, on lines that are drawn token by token and then perhaps
 * damaged. They avoid the differences that cst-formats(5) names; documents.bats has those.
 */
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "unit/check.h"
#include "unit/words.h"

enum {
    LINES = 6000,
    MOST_DEPTH = 5
};

#define ONE_OF(random, ...)                                                                        \
    ((const char *[]){__VA_ARGS__})[random_below(random, COUNT_OF(((const char *[]){__VA_ARGS__})))]

typedef VECTOR(const char *) token_vector;

static void add(byte_vector *bytes, const char *string)
{
    CHECK(append_bytes(bytes, string, strlen(string)));
}

static const char *some_name(uint64_t *random)
{
    return ONE_OF(random, "\"text\"", "\"text\"", "\"te\\u0078\\u0074\"", "\"tex\"", "\"texts\"",
                  "\"text\\u0000\"", "\"\"", "\"\\\"text\"", "\"id\\\\\"");
}

static const char *some_value(uint64_t *random)
{
    return ONE_OF(random, "\"a\"", "\"\"", "\"\\\\\"", "\"\\\\\\\"}]\"", "\"{\\\"text\\\": 1}\"",
                  "\"plain words that fill a limb\"", "\"caf\xc3\xa9 \xf0\x9f\x99\x82\x7f\"",
                  "\"\\b\\f\\n\\r\\t\\/\"", "\"\\u00E9\\u0000\\uffff\\ud83d\\uDE42x\"", "null ",
                  "true ", "-1.5e+3 ", "0 ");
}

static token_vector draw_object(uint64_t *random)
{
    token_vector tokens = {0};
    bool is_object[MOST_DEPTH] = {true};
    bool has_item = false;
    CHECK(PUSH(&tokens, "{"));
    for (uint32_t depth = 1; depth > 0;) {
        if (random_below(random, depth == 1 ? 5 : 3) == 0) {
            depth--;
            CHECK(PUSH(&tokens, is_object[depth] ? "}" : "]"));
            has_item = true;
            continue;
        }
        CHECK(!has_item || PUSH(&tokens, ","));
        CHECK(!is_object[depth - 1] || (PUSH(&tokens, some_name(random)) && PUSH(&tokens, ":")));
        has_item = depth == MOST_DEPTH || random_below(random, 5) > 0;
        if (has_item) {
            CHECK(PUSH(&tokens, some_value(random)));
            continue;
        }
        is_object[depth] = random_below(random, 2) == 0;
        CHECK(PUSH(&tokens, is_object[depth] ? "{" : "["));
        depth++;
    }
    return tokens;
}

static void draw_line(uint64_t *random, byte_vector *line)
{
    token_vector tokens = draw_object(random);
    uint32_t place = random_below(random, (uint32_t)tokens.count);
    uint32_t damage = random_below(random, 10);
    if (damage == 0)
        tokens.count = place + 1;
    if (damage == 1)
        tokens.items[place] = ONE_OF(random, "", "{", "}", "[", "]", ",", ":", "\"", "1 ", "\"a\"");
    if (damage == 2)
        CHECK(PUSH(&tokens, ONE_OF(random, "{}", "}", ",", "1", "\"")));
    if (damage == 3 && tokens.count > 2)
        tokens.items[tokens.count - 1] =
            ONE_OF(random, ",\"text\":\"a\\q\"}", ",\"text\":\"\\u12\"}", ",\"text\":\"\\u00g0\"}",
                   ",\"text\":\"a\tb\"}", ",}");
    for (size_t k = 0; k < tokens.count; k++) {
        add(line, ONE_OF(random, "", "", "", " ", "\t", "\r"));
        add(line, tokens.items[k]);
    }
    add(line, ONE_OF(random, "\n", "\r\n", " \n"));
    free((void *)tokens.items);
}

/* The lines for jq, and what it must answer: "!" for a fault, or else the bytes of the field. */
struct comparison {
    FILE *lines;
    byte_vector answers;
};

/* A first line must have the field, so each drawn one comes second. */
static cst_reader *reader_of(const byte_vector *file)
{
    cst_reader *reader;
    cst_read_options options = {.format = CST_FORMAT_JSONL};
    CHECK_OK(cst_reader_from_memory(file->items, file->count, "file", &options, &reader));
    return reader;
}

static const char first_line[] = "{\"text\":\"\"}\n";

static void expect(struct comparison *comparison, const byte_vector *file, const cst_text *text,
                   cst_long_span cut)
{
    size_t size = file->count - strlen(first_line);
    CHECK_EQUAL(fwrite(file->items + strlen(first_line), 1, size, comparison->lines), size);
    add(&comparison->answers, text ? "" : "!");
    for (uint32_t at = 0; text && at < cst_text_describe(text).length; at++) {
        char bytes[4];
        size = sizeof bytes;
        CHECK_OK(cst_text_spell(text, at, at + 1, bytes, &size));
        CHECK((at >= cut.start && at < cut.end) || append_bytes(&comparison->answers, bytes, size));
    }
    add(&comparison->answers, "|");
}

/* Cuts the second line, which must lose nothing but one run of bytes. */
static byte_vector cut_line(const byte_vector *file, uint32_t length, cst_long_span cut)
{
    byte_vector output = {0};
    cst_rewriter *rewriter;
    cst_reader *reader = reader_of(file);
    CHECK_OK(cst_rewriter_new(add_to_bytes, &output, &rewriter));
    CHECK_OK(cst_rewriter_begin(rewriter, reader));
    CHECK_OK(cst_rewriter_record(rewriter, &(cst_edit){.size = sizeof(cst_edit)}));
    CHECK_OK(
        cst_rewriter_record(rewriter, &(cst_edit){sizeof(cst_edit), CST_CUT, length, &cut, 1}));
    CHECK_OK(cst_rewriter_end(rewriter));
    cst_rewriter_free(rewriter);
    cst_reader_close(reader);

    size_t same = 0;
    while (same < output.count && output.items[same] == file->items[same])
        same++;
    size_t rest = output.count - same;
    CHECK(output.count < file->count);
    CHECK(memcmp(output.items + same, file->items + file->count - rest, rest) == 0);
    return output;
}

/* Returns whether the line is a record. */
static bool compare_line(struct comparison *comparison, uint64_t *random)
{
    byte_vector file = {0};
    add(&file, first_line);
    draw_line(random, &file);
    cst_reader *reader = reader_of(&file);
    cst_text *text;
    CHECK_OK(cst_reader_next(reader, &text));
    cst_text_free(text);
    cst_status status = cst_reader_next(reader, &text);
    CHECK(status == CST_OK ? text != NULL : strncmp(cst_reader_error(reader), "file:2: ", 8) == 0);
    expect(comparison, &file, text, (cst_long_span){0, 0});

    uint32_t length = text ? cst_text_describe(text).length : 0;
    if (length > 0) {
        cst_long_span cut = {.start = random_below(random, length)};
        cut.end = cut.start + 1 + random_below(random, length - cut.start);
        byte_vector output = cut_line(&file, length, cut);
        expect(comparison, &output, text, cut);
        free(output.items);
    }
    cst_text_free(text);
    cst_reader_close(reader);
    free(file.items);
    return status == CST_OK;
}

/* Returns a file of jq's answers to a file of lines. */
static FILE *ask_jq(FILE *lines)
{
    static const char program[] =
        "(try (fromjson | if type == \"object\" then .text else 0 end) catch 0) |"
        "(if . == null then \"\" elif type == \"string\" then . else \"!\" end) + \"|\"";
    FILE *answers = tmpfile();
    CHECK(answers && fseek(lines, 0, SEEK_SET) == 0);
    pid_t child = fork();
    if (child == 0) {
        if (dup2(fileno(lines), STDIN_FILENO) >= 0 && dup2(fileno(answers), STDOUT_FILENO) >= 0)
            execlp("jq", "jq", "--raw-input", "--join-output", program, NULL);
        _exit(EXIT_FAILURE);
    }
    int status;
    CHECK(child > 0 && waitpid(child, &status, 0) == child && status == 0);
    CHECK(fseek(answers, 0, SEEK_SET) == 0);
    return answers;
}

TEST(json_lines_read_as_in_jq_before_and_after_a_cut)
{
    struct comparison comparison = {.lines = tmpfile()};
    CHECK(comparison.lines);
    uint32_t records = 0;
    for (uint64_t seed = 0; seed < LINES; seed++) {
        set_case("seed %u", (unsigned)seed);
        records += compare_line(&comparison, &(uint64_t){seed}) ? 1 : 0;
    }
    CHECK(records > LINES / 4 && records < LINES * 3 / 4);

    FILE *answers = ask_jq(comparison.lines);
    for (size_t at = 0, line = 1; at < comparison.answers.count; at++) {
        set_case("line %zu of those for jq", line);
        CHECK_EQUAL(getc(answers), comparison.answers.items[at]);
        line += comparison.answers.items[at] == '|' ? 1 : 0;
    }
    CHECK(getc(answers) == EOF && fclose(answers) == 0 && fclose(comparison.lines) == 0);
    free(comparison.answers.items);
}
