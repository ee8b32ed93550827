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

TEST(an_integer_is_spelled_from_its_highest_byte)
{
    cst_text *text;
    CHECK_OK(cst_text_new((const uint32_t[]){0x61626364, 0x65666768}, 2, sizeof(uint32_t), &text));
    check_spelling(text, "abcdefgh");
    cst_text_free(text);
}

TEST(only_a_slice_has_another_text_as_its_whole)
{
    cst_text *text = read_text("TGTGNNACAC", 10, (cst_read_options){0});
    cst_text *made;
    CHECK_OK(cst_text_mask_unknown(text, &made));
    CHECK(cst_text_whole(made) == made && cst_text_describe(made).unmasked == 8);
    cst_text_free(made);
    for (uint32_t start = 0; start <= 6; start += 6) { /* the motif is on either strand */
        CHECK_OK(cst_run_motif(text, &(cst_repetition){start, start + 4, 2}, CST_DNA, &made));
        check_spelling(made, "AC");
        CHECK(cst_text_whole(made) == made);
        cst_text_free(made);
    }
    for (uint32_t end = 4; end <= 6; end += 2) { /* without N, and with */
        cst_text *slice;
        cst_text *inner;
        CHECK_OK(cst_text_slice(text, 1, end, &slice));
        CHECK_OK(cst_text_mask_unknown(slice, &made));
        cst_text_free(slice);
        CHECK_OK(cst_text_slice(made, 0, 1, &inner));
        CHECK(cst_text_whole(made) == text && cst_text_whole(inner) == made);
        cst_text_free(made);
        cst_text_free(inner);
    }
    cst_text_free(text);
}

static void count_phase(void *count, const cst_phase *phase)
{
    (void)phase;
    ++*(unsigned *)count;
}

TEST(masking_unknown_bases_keeps_the_encoding_and_the_observer)
{
    cst_text *text = read_text("ACNNAC", 6, (cst_read_options){.encoding = "latin1"});
    cst_text *masked;
    unsigned phases = 0;
    cst_text_observe(text, count_phase, &phases);
    CHECK_OK(cst_text_mask_unknown(text, &masked));
    cst_text_free(text);
    byte_vector file = store_index(masked);
    CHECK(phases > 0);
    cst_text_free(masked);
    cst_text_free(read_text(file.items, file.count, (cst_read_options){.encoding = "latin1"}));
    free(file.items);
}

TEST(the_unknown_bases_of_an_index_can_be_masked)
{
    cst_text *text = read_text("ACNNAC", 6, (cst_read_options){0});
    byte_vector file = store_index(text);
    cst_text *stored = read_text(file.items, file.count, (cst_read_options){0});
    cst_text *masked;
    CHECK_OK(cst_text_mask_unknown(stored, &masked));
    CHECK_EQUAL(cst_text_describe(masked).unmasked, 4);
    check_spelling(masked, "ACNNAC");
    cst_text_free(masked);
    cst_text_free(stored);
    cst_text_free(text);
    free(file.items);
}

static void check_records(const cst_text *text, const uint32_t *lengths, uint32_t count)
{
    CHECK_EQUAL(cst_text_records(text), count);
    uint32_t start = 0;
    for (uint32_t record = 0; record < count; start += lengths[record++] + 1) {
        cst_span span = cst_text_record_span(text, record);
        CHECK(span.start == start && span.end == start + lengths[record]);
        for (uint32_t at = span.start; at <= span.end; at++)
            CHECK_EQUAL(cst_text_record_at(text, at), record);
    }
    CHECK_EQUAL(cst_text_record_at(text, UINT32_MAX), count - 1);
    cst_span beyond = cst_text_record_span(text, count);
    CHECK(beyond.start == start - 1 && beyond.end == cst_text_describe(text).length);
}

static cst_text *collect_lines(const byte_vector *lines)
{
    cst_reader *reader;
    cst_collection *collection;
    cst_text *joined;
    uint32_t length;
    CHECK_OK(cst_collection_new(&collection));
    CHECK_OK(cst_reader_from_memory(lines->items, lines->count, "lines",
                                    &(cst_read_options){.format = CST_FORMAT_LINES}, &reader));
    for (const char *name = ""; name;)
        CHECK_OK(cst_reader_collect(reader, collection, &name, &length));
    CHECK_OK(cst_collection_finish(collection, &joined));
    cst_collection_free(collection);
    cst_reader_close(reader);
    return joined;
}

TEST(a_joined_position_leads_to_its_record)
{
    uint64_t random = 1;
    for (uint32_t count = 1; count <= 40; count++) {
        set_case("%u records", count);
        uint32_t lengths[40];
        cst_text *parts[COUNT_OF(lengths)];
        byte_vector lines = {0};
        for (uint32_t k = 0; k < count; k++) {
            lengths[k] = random_below(&random, 4);
            CHECK_OK(cst_text_new("NAC", lengths[k], 1, &parts[k]));
            CHECK(append_bytes(&lines, "NAC", lengths[k]) && PUSH(&lines, '\n'));
        }
        cst_text *joined;
        cst_text *collected = collect_lines(&lines);
        cst_text *slice;
        uint32_t length = cst_text_describe(collected).length;
        CHECK_OK(cst_text_join(parts, count, &joined));
        check_records(parts[0], lengths, 1);
        check_records(joined, lengths, count);
        check_records(collected, lengths, count);
        CHECK_OK(cst_text_slice(collected, 0, length, &slice));
        check_records(slice, &length, 1);
        for (uint32_t k = 0; k < count; k++)
            cst_text_free(parts[k]);
        cst_text_free(joined);
        cst_text_free(collected);
        cst_text_free(slice);
        free(lines.items);
    }
}

TEST(a_masked_collection_keeps_its_records)
{
    static char lines[] = "ACGTACGTACNN\nACGTACGTAC\n";
    cst_text *joined = collect_lines(&(byte_vector){(uint8_t *)lines, .count = strlen(lines)});
    cst_text *masked;
    CHECK_OK(cst_text_mask_unknown(joined, &masked));
    cst_text_free(joined);
    CHECK_EQUAL(cst_text_describe(masked).unmasked, 20);
    check_records(masked, (const uint32_t[]){12, 10}, 2);
    cst_text_free(masked);
}

static cst_status keep_pairs(void *pairs, const cst_result *result)
{
    *(uint32_t *)pairs = result->pairs;
    return CST_OK;
}

TEST(a_max_gap_of_0_gives_no_pair)
{
    cst_text *text = read_text("aaaa", 4, (cst_read_options){0});
    cst_text *pattern;
    cst_index *index;
    cst_patterns *patterns;
    size_t faulty;
    CHECK_OK(cst_text_slice(text, 0, 2, &pattern));
    CHECK_OK(cst_index_new(text, NULL, &index));
    CHECK_OK(
        cst_patterns_new(text, &(cst_span){0, 2}, 1, (cst_pattern_options){0}, &patterns, &faulty));
    for (uint32_t wanted = 0; wanted <= 2; wanted += 2) {
        uint32_t max_gap = wanted ? UINT32_MAX : 0;
        uint32_t counted;
        uint32_t searched = 1;
        rows listed = {0};
        CHECK_OK(cst_count_overlaps(index, pattern, max_gap, &counted));
        CHECK_OK(cst_overlaps(index, pattern, max_gap, add_overlap_row, &listed));
        CHECK_OK(cst_search(text, patterns, (cst_question){CST_WANT_PAIR_COUNT, .max_gap = max_gap},
                            NULL, keep_pairs, &searched));
        CHECK(counted == wanted && searched == wanted && listed.count == 2 * (size_t)wanted);
        free(listed.items);
    }
    cst_patterns_free(patterns);
    cst_index_free(index);
    cst_text_free(pattern);
    cst_text_free(text);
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

TEST(only_texts_that_were_read_for_it_have_line_numbers)
{
    cst_read_settings settings = {sizeof settings, .flags = CST_READ_LINE_NUMBERS};
    cst_reader *reader;
    cst_text *parts[2];
    cst_text *joined;
    CHECK_OK(cst_reader_from_memory("a\nb", 3, "file", NULL, &reader));
    CHECK_OK(cst_reader_configure(reader, &settings));
    CHECK_OK(cst_reader_next(reader, &parts[0]));
    cst_reader_close(reader);
    parts[1] = read_text("a\nb", 3, (cst_read_options){0});
    CHECK_OK(cst_text_join(parts, 2, &joined));
    CHECK_EQUAL(cst_text_line_at(parts[0], 2), 2);
    CHECK_EQUAL(cst_text_line_at(parts[1], 2), 0);
    CHECK_EQUAL(cst_text_line_at(joined, 2), 0);
    cst_text_free(parts[0]);
    cst_text_free(parts[1]);
    cst_text_free(joined);
}
