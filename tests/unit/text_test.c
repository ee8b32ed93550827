#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "unit/answers.h"
#include "unit/thread_starts.h"
#include "unit/words.h"

static void check_spelling(const cst_text *text, const char *wanted)
{
    char spelled[64];
    size_t size = sizeof spelled;
    CHECK_OK(cst_text_spell(text, 0, cst_text_describe(text).length, spelled, &size));
    CHECK_EQUAL(size, strlen(wanted));
    CHECK(memcmp(spelled, wanted, size) == 0);
}

TEST(integer_symbols_keep_their_order)
{
    const uint32_t numbers[] = {256, 1, 256, 1, UINT32_MAX, 0, 256, 1};
    cst_text *wide;
    cst_text *narrow;
    rows got = {0};
    rows wanted = {0};
    CHECK_OK(cst_text_new(numbers, COUNT_OF(numbers), sizeof *numbers, &wide));
    CHECK_OK(cst_text_new("cbcbdacb", COUNT_OF(numbers), 1, &narrow));
    CHECK_OK(cst_nodes(wide, true, NULL, add_node_row, &got));
    CHECK_OK(cst_nodes(narrow, true, NULL, add_node_row, &wanted));
    CHECK_ROWS(&got, &wanted);
    cst_text_free(wide);
    cst_text_free(narrow);
}

TEST(bad_arguments_are_refused)
{
    cst_text *text = read_text("a b", 3, (cst_read_options){0});
    cst_text *made;
    cst_text *tokens = read_text("a b", 3, (cst_read_options){.format = CST_FORMAT_TOKENS});
    size_t size = 0;
    CHECK_EQUAL(cst_text_new("ab", 1, 2, &made), CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_text_new("ab", CST_MAX_LENGTH + 1, 1, &made), CST_TOO_LONG);
    CHECK_EQUAL(cst_text_slice(text, 2, 4, &made), CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_text_spell(text, 2, 1, NULL, &size), CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_text_join((cst_text *[]){text, tokens}, 2, &made), CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_text_parse(text, "a\\x4", 4, &made), CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_text_parse(text, "a\xff", 2, &made), CST_BAD_INPUT);
    CHECK(!made);
    cst_text_free(text);
    cst_text_free(tokens);
}

TEST(patterns_are_read_as_their_text_was)
{
    cst_read_options options = {.format = CST_FORMAT_TOKENS, .letter_case = CST_CASE_FOLD};
    cst_text *model = read_text("x", 1, options);
    cst_text *pattern;
    static const char escaped[] = " caf\\xe9\\t\\\\ \xc3\x9f\xc2\xa0z";
    CHECK_OK(cst_text_parse(model, escaped, strlen(escaped), &pattern));
    check_spelling(pattern, "CAF\xc3\x89 \\ \xc3\x9f Z");
    cst_text_free(pattern);
    cst_text_free(model);
}

struct drip {
    int descriptor;
    const void *bytes;
    size_t size;
};

static void *send_bytes(void *context)
{
    const struct drip *drip = context;
    for (size_t i = 0; i < drip->size; i++)
        CHECK(write(drip->descriptor, (const char *)drip->bytes + i, 1) == 1);
    CHECK(close(drip->descriptor) == 0);
    return NULL;
}

/* A packet socket gives each read exactly one byte, which a pipe does only by chance. */
static void check_dripped(const void *bytes, size_t size, const char *wanted)
{
    int ends[2];
    cst_reader *reader;
    cst_text *text;
    cst_text *none;
    set_case("%s", wanted);
    CHECK(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends) == 0);
    struct drip drip = {ends[1], bytes, size};
    pthread_t sender = start_thread(send_bytes, &drip);
    CHECK_OK(cst_reader_from_fd(ends[0], "drip", NULL, &reader));
    CHECK(cst_reader_next(reader, &text) == CST_OK && text);
    CHECK(cst_reader_next(reader, &none) == CST_OK && !none);
    check_spelling(text, wanted);
    cst_text_free(text);
    cst_reader_close(reader);
    CHECK(pthread_join(sender, NULL) == 0 && close(ends[0]) == 0);
}

#define CHECK_DRIPPED(literal, wanted) check_dripped(literal, sizeof(literal) - 1, wanted)

TEST(detection_works_a_byte_at_a_time)
{
    CHECK_DRIPPED("\xef\xbb\xbf\r\n; note\r\n>x\r\nac\r\ngt", "ACGT");
    CHECK_DRIPPED("@x\nAC\nG\n+x\n@+\nI\n", "ACG");
    CHECK_DRIPPED("\xc3\xa9\r\n\xf0\x9f\x98\x80\r\r\n", "\xc3\xa9\n\xf0\x9f\x98\x80");
    CHECK_DRIPPED("\xff\xfe\xe9\0\r\0\n\0\x3d\xd8\0\xde", "\xc3\xa9\n\xf0\x9f\x98\x80");

    /* Two gzip members, the first with a name in its header. */
    CHECK_DRIPPED("\x1f\x8b\x08\x08\0\0\0\0\0\3f\0\x4b\x4c\x02\0\x6d\x48\x83\x9e\2\0\0\0"
                  "\x1f\x8b\x08\0\0\0\0\0\0\3\x4b\x4c\x02\0\x6d\x48\x83\x9e\2\0\0\0",
                  "abab");

    cst_text *text = read_text("abaab", 5, (cst_read_options){0});
    byte_vector file = store_index(text);
    check_dripped(file.items, file.count, "abaab");
    free(file.items);
    cst_text_free(text);
}

struct sequence_file {
    byte_vector bytes;
    byte_vector symbols;
    unsigned lines;
};

static void add_text(struct sequence_file *file, const char *text)
{
    CHECK(append_bytes(&file->bytes, text, strlen(text)));
}

/* Most lines are plain. Some are empty, and some hold a gap or white space. */
static void add_sequence_line(struct sequence_file *file, uint32_t width, uint64_t *random)
{
    bool is_odd = random_below(random, 40) == 0;
    uint32_t size = is_odd ? random_below(random, width + 1) : width;
    for (uint32_t k = 0; k < size; k++) {
        uint8_t byte = (uint8_t) "ACGTNZ- \t"[random_below(random, is_odd ? 9 : 6)];
        CHECK(PUSH(&file->bytes, byte));
        CHECK(byte <= ' ' || PUSH(&file->symbols, byte));
    }
    add_text(file, "\n");
    file->lines++;
}

/* Reads a file of one good record, and of another whose line `bad_line` is refused. */
static void check_sequence_file(const struct sequence_file *file, unsigned bad_line)
{
    cst_reader *reader;
    cst_text *text;
    CHECK_OK(cst_reader_from_memory(file->bytes.items, file->bytes.count, "file", NULL, &reader));
    CHECK_OK(cst_reader_next(reader, &text));
    size_t size = file->symbols.count;
    char *spelled = malloc(size);
    CHECK(spelled);
    CHECK_EQUAL(cst_text_describe(text).length, size);
    CHECK_OK(cst_text_spell(text, 0, (uint32_t)size, spelled, &size));
    CHECK(memcmp(spelled, file->symbols.items, size) == 0);
    free(spelled);
    cst_text_free(text);

    char place[32];
    (void)snprintf(place, sizeof place, "file:%u: '>' inside", bad_line);
    CHECK_EQUAL(cst_reader_next(reader, &text), CST_BAD_INPUT);
    CHECK(strncmp(cst_reader_error(reader), place, strlen(place)) == 0);
    cst_reader_close(reader);
}

TEST(sequence_lines_of_any_width_are_joined_and_counted)
{
    uint64_t random = 1;
    for (uint32_t width = 1; width < 100000; width += 1 + width / 200 * width / 2) {
        set_case("lines of %u", width);
        bool is_fastq = random_below(&random, 2) == 0;
        struct sequence_file file = {.lines = 1};
        add_text(&file, is_fastq ? "@good\n" : ">good\n");
        for (size_t least = 1 + random_below(&random, 100000); file.symbols.count < least;)
            add_sequence_line(&file, width, &random);
        if (is_fastq) {
            add_text(&file, "+\n");
            CHECK(append_bytes(&file.bytes, file.symbols.items, file.symbols.count));
            add_text(&file, "\n");
            file.lines += 2;
        }
        add_text(&file, is_fastq ? "@bad\nAC\nGT\nAC>GT\n" : ">bad\nAC\nGT\nAC>GT\n");
        for (unsigned k = 0; k < 100; k++)
            add_text(&file, "ACGT\n");
        check_sequence_file(&file, file.lines + 4);
        free(file.bytes.items);
        free(file.symbols.items);
    }
}
