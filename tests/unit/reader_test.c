/* The trace of a reader, against files that are made together with the roles of their bytes. */
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>
#include <zlib.h>

#include "input/reader.h"
#include "unit/answers.h"
#include "unit/words.h"

enum {
    SNIFFED = 265, /* the bytes that a reader has seen before it parses the first */
    DRIPPED = 3,
    FORMATS = CST_FORMAT_JSONL /* from FASTA on */
};

/* Bytes, and a row for each: its role, record and position. A record's start adds a row too. */
struct roles {
    byte_vector bytes;
    rows rows;
    uint32_t record; /* from 1 */
};

static void add_roles(struct roles *roles, enum byte_role role, struct spelling source,
                      uint32_t position)
{
    if (role == RECORD_START) {
        roles->record++;
        ADD_ROW(&roles->rows, RECORD_START, roles->record, position);
    }
    for (uint32_t k = 0; k < source.size; k++) {
        /* It does not matter in how many visits a symbol comes, or how many symbols in one. */
        bool starts_symbol = role == SYMBOL_EACH || (role == ONE_SYMBOL && k == 0);
        bool continues = role == REST_OF_WORD || role == ONE_SYMBOL || (role == HELD_LINE_END && k);
        ADD_ROW(&roles->rows,
                starts_symbol || (role == HELD_LINE_END && k == 0) ? ONE_SYMBOL
                : continues                                        ? REST_OF_WORD
                                                                   : role,
                roles->record, position + (role == SYMBOL_EACH ? k : 0));
    }
    CHECK(append_bytes(&roles->bytes, source.bytes, source.size));
}

static cst_status see_bytes(void *roles, const struct traced_bytes *traced)
{
    CHECK((traced->source.size == 0) == (traced->role == RECORD_START));
    add_roles(roles, traced->role, traced->source, (uint32_t)traced->position);
    return CST_OK;
}

static void free_roles(struct roles *roles)
{
    free(roles->bytes.items);
    free(roles->rows.items);
}

struct file {
    cst_format format;
    uint64_t random;
    uint32_t line_ends; /* 0 to 2 for one kind, and 3 for a mixture */
    struct roles roles;
    uint32_t position;
    byte_vector spelled; /* what cst_text_spell must give for each record, and a NUL */
};

static uint32_t below(struct file *file, uint32_t bound)
{
    return random_below(&file->random, bound);
}

#define ONE_OF(file, ...)                                                                          \
    ((const char *[]){__VA_ARGS__})[below(file, COUNT_OF(((const char *[]){__VA_ARGS__})))]

static void put(struct file *file, enum byte_role role, const char *bytes)
{
    file->position = role == RECORD_START ? 0 : file->position;
    add_roles(&file->roles, role, (struct spelling){(const uint8_t *)bytes, strlen(bytes)},
              file->position);
    file->position += role == ONE_SYMBOL || role == HELD_LINE_END ? 1 : 0;
}

static void spell(struct file *file, const char *bytes)
{
    CHECK(append_bytes(&file->spelled, bytes, strlen(bytes)));
}

static void put_symbol(struct file *file, const char *bytes)
{
    put(file, ONE_SYMBOL, bytes);
    spell(file, bytes);
}

static void put_line_end(struct file *file, enum byte_role role)
{
    static const char *const ends[] = {"\n", "\r\n", "\r"};
    const byte_vector *bytes = &file->roles.bytes;
    uint32_t kind = file->line_ends < 3 ? file->line_ends : below(file, 3);
    /* In lines, a CR alone ends a line only in a file that has no LF. */
    kind = file->format == CST_FORMAT_LINES && file->line_ends == 3 ? kind % 2 : kind;
    bool after_return = bytes->count > 0 && bytes->items[bytes->count - 1] == '\r';
    put(file, role, ends[kind == 0 && after_return ? 1 : kind]);
}

static void put_line(struct file *file, const char *framing)
{
    put(file, FRAMING, framing);
    put_line_end(file, FRAMING);
}

static void put_sequence(struct file *file)
{
    uint32_t width = 1 + below(file, 90);
    bool is_plain = below(file, 2) == 0;
    for (uint32_t lines = below(file, 6); lines > 0; lines--) {
        for (uint32_t k = 0; k < width; k++) {
            put_symbol(file, is_plain ? ONE_OF(file, "A", "c", "N") : ONE_OF(file, "G", "t", "-"));
            put(file, FRAMING, is_plain ? "" : ONE_OF(file, "", "", "", " ", "\t"));
        }
        put_line(file, "");
        if (file->format == CST_FORMAT_FASTA && below(file, 6) == 0)
            put_line(file, ONE_OF(file, "", "; ACGT", " "));
    }
}

static void put_read(struct file *file)
{
    put_line(file, ONE_OF(file, "@read", "@read 1 \xff"));
    put_sequence(file);
    put_line(file, ONE_OF(file, "+", "+read"));
    for (uint32_t left = file->position; left > 0; left--) {
        put(file, FRAMING, ONE_OF(file, "I", "@", "+"));
        if (left == 1 || below(file, 50) == 0)
            put_line(file, "");
    }
    if (below(file, 4) == 0)
        put_line(file, ONE_OF(file, "", "# note"));
}

static const char *some_character(struct file *file)
{
    return ONE_OF(file, "a", "b", "Z", "\1", "\xc3\xa9", "\xe4\xb8\xad", "\xf0\x9f\x98\x80");
}

static void put_characters(struct file *file, uint32_t least)
{
    for (uint32_t k = least + below(file, 3) * below(file, 50); k > 0; k--)
        put_symbol(file, below(file, 5) == 0 ? " " : some_character(file));
}

static void put_text(struct file *file, size_t size)
{
    while (file->roles.bytes.count < size) {
        put_characters(file, 0);
        put_line_end(file, HELD_LINE_END);
        spell(file, "\n");
    }
    put_characters(file, 1);
    for (uint32_t k = below(file, 4); k > 0; k--)
        put_line_end(file, HELD_LINE_END);
}

static void put_words(struct file *file, size_t size)
{
    while (file->roles.bytes.count < size) {
        for (uint32_t k = below(file, 3) + (file->position > 0 ? 1 : 0); k > 0; k--)
            if (below(file, 4) == 0)
                put_line_end(file, BETWEEN_WORDS);
            else
                put(file, BETWEEN_WORDS, ONE_OF(file, " ", " ", "\t", "\xc2\xa0", "\xe3\x80\x80"));
        spell(file, file->position > 0 ? " " : "");
        put_symbol(file, some_character(file));
        file->position--;
        for (uint32_t k = below(file, 6); k > 0; k--) {
            const char *character = some_character(file);
            put(file, REST_OF_WORD, character);
            spell(file, character);
        }
        file->position++;
    }
}

static void put_json_line(struct file *file, size_t size)
{
    static const char *const escapes[][2] = {{"\\n", "\n"},
                                             {"\\\"", "\""},
                                             {"\\\\", "\\"},
                                             {"\\u00e9", "\xc3\xa9"},
                                             {"\\udc00", "\xef\xbf\xbd"},
                                             {"\\ud83d\\ude00", "\xf0\x9f\x98\x80"},
                                             {"\xe4\xb8\xad", "\xe4\xb8\xad"}};
    put(file, FRAMING,
        ONE_OF(file, "{", " {\"text\": \"old\",\r", "{\"a\": [{\"text\": \"\\\"\"}], "));
    put(file, FRAMING, ONE_OF(file, "\"text\":\"", "\"t\\u0065xt\" : \""));
    for (uint32_t k = below(file, 3) * below(file, 30); k > 0; k--) {
        const char *const *escape = escapes[below(file, COUNT_OF(escapes))];
        bool is_plain = below(file, 3) > 0;
        put(file, ONE_SYMBOL, is_plain ? "a" : escape[0]);
        spell(file, is_plain ? "a" : escape[1]);
    }
    put(file, FRAMING, ONE_OF(file, "\"}", "\", \"id\": 7} "));
    if (file->roles.bytes.count < size || below(file, 2) == 0)
        put(file, FRAMING, ONE_OF(file, "\n", "\r\n", "\n \r\n\n"));
}

static void put_record(struct file *file, size_t size)
{
    put(file, RECORD_START, "");
    if (file->format == CST_FORMAT_FASTA) {
        put_line(file, ONE_OF(file, ">x", ">", ">y of \xe9"));
        put_sequence(file);
    } else if (file->format == CST_FORMAT_FASTQ) {
        put_read(file);
    } else if (file->format == CST_FORMAT_LINES) {
        put_characters(file, file->roles.bytes.count + 2 >= size ? 1 : 0);
        bool keeps_returns = file->line_ends != 2 && file->roles.record > 1;
        for (uint32_t k = keeps_returns ? below(file, 4) : 0; k > 0; k--)
            put_symbol(file, ONE_OF(file, "\r", "\r", "a"));
        if (file->roles.bytes.count < size || below(file, 2) == 0)
            put_line(file, "");
    } else if (file->format == CST_FORMAT_JSONL) {
        put_json_line(file, size);
    } else if (file->format == CST_FORMAT_TEXT) {
        put_text(file, size);
    } else if (file->format == CST_FORMAT_TOKENS) {
        put_words(file, size);
    } else {
        while (file->roles.bytes.count < size)
            put_symbol(file, ONE_OF(file, "\r", "\n", "\xef", "\xbb", "\xbf", "a"));
    }
    CHECK(PUSH(&file->spelled, '\0'));
}

static struct file make_file(uint64_t seed, size_t size)
{
    struct file file = {CST_FORMAT_FASTA + seed % FORMATS, seed, .line_ends = seed / FORMATS % 4};
    for (uint32_t k = file.format == CST_FORMAT_RAW ? 0 : below(&file, 3); k > 0; k--)
        put(&file, BYTE_ORDER_MARK, "\xef\xbb\xbf");
    for (uint32_t k = file.format <= CST_FORMAT_FASTQ ? below(&file, 3) : 0; k > 0; k--)
        put_line(&file, ONE_OF(&file, "", "; before", " "));
    while (file.roles.bytes.count < size)
        put_record(&file, size);
    return file;
}

static cst_status trace_all(cst_reader *reader, trace_visitor *visit, void *context)
{
    struct trace trace = {.visit = visit, .context = context};
    cst_status status = reader_start_trace(reader, &trace);
    for (bool found = true; status == CST_OK && found;)
        status = reader_trace_record(reader, &found);
    return status;
}

static void check_trace(cst_reader *reader, const struct roles *wanted)
{
    struct roles got = {0};
    CHECK_OK(trace_all(reader, see_bytes, &got));
    CHECK_EQUAL(got.bytes.count, wanted->bytes.count);
    CHECK(memcmp(got.bytes.items, wanted->bytes.items, got.bytes.count) == 0);
    CHECK_EQUAL(got.rows.count, wanted->rows.count);
    CHECK(memcmp(got.rows.items, wanted->rows.items, got.rows.count * sizeof(uint32_t)) == 0);
    free_roles(&got);
}

static void check_records(cst_reader *reader, const byte_vector *wanted)
{
    char *spelled = malloc(wanted->count);
    CHECK(spelled);
    cst_text *text;
    for (size_t at = 0; at < wanted->count; at += strlen((char *)wanted->items + at) + 1) {
        size_t size = wanted->count;
        CHECK(cst_reader_next(reader, &text) == CST_OK && text);
        CHECK_OK(cst_text_spell(text, 0, cst_text_describe(text).length, spelled, &size));
        CHECK_EQUAL(size, strlen((char *)wanted->items + at));
        CHECK(memcmp(spelled, wanted->items + at, size) == 0);
        cst_text_free(text);
    }
    CHECK(cst_reader_next(reader, &text) == CST_OK && !text);
    free(spelled);
}

/* Returns a socket whose reads end at `split`, and after each of the next few bytes. */
static int split_reads(const byte_vector *bytes, size_t split)
{
    int ends[2];
    CHECK(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends) == 0);
    for (size_t from = 0, to = split; from < bytes->count;) {
        CHECK_EQUAL(write(ends[1], bytes->items + from, to - from), to - from);
        from = to;
        to = to < split + DRIPPED ? to + 1 : bytes->count;
    }
    CHECK(close(ends[1]) == 0);
    return ends[0];
}

/* Reads and then traces `stored`, which holds a file; from memory if `split` is 0. */
static void check_file(const struct file *file, const byte_vector *stored, size_t split)
{
    cst_read_options options = {.format = file->format, .letter_case = CST_CASE_KEEP};
    for (unsigned reading = 0; reading < 2; reading++) {
        cst_reader *reader;
        int socket = split ? split_reads(stored, split) : -1;
        CHECK_OK(split ? cst_reader_from_fd(socket, "file", &options, &reader)
                       : cst_reader_from_memory(stored->items, stored->count, "file", &options,
                                                &reader));
        cst_read_settings settings = {sizeof settings, .threads = 2};
        CHECK_OK(cst_reader_configure(reader, &settings));
        if (reading == 0)
            check_records(reader, &file->spelled);
        else
            check_trace(reader, &file->roles);
        cst_reader_close(reader);
        CHECK(socket < 0 || close(socket) == 0);
    }
}

TEST(a_trace_tells_what_each_byte_spells_wherever_a_read_ends)
{
    for (uint64_t seed = 0; seed / FORMATS < 8; seed++) {
        struct file file = make_file(seed, SNIFFED + 150);
        for (size_t split = 0; split < file.roles.bytes.count; split++) {
            set_case("seed %u, split at %zu", (unsigned)seed, split);
            check_file(&file, &file.roles.bytes, split);
        }
        free_roles(&file.roles);
        free(file.spelled.items);
    }
}

static byte_vector gzip(const byte_vector *bytes)
{
    z_stream stream = {.next_in = bytes->items, .avail_in = (unsigned)bytes->count};
    byte_vector packed = {0};
    CHECK(deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY) == Z_OK);
    CHECK(RESERVE(&packed, deflateBound(&stream, bytes->count)));
    stream.next_out = packed.items;
    stream.avail_out = (unsigned)packed.capacity;
    CHECK(deflate(&stream, Z_FINISH) == Z_STREAM_END);
    packed.count = stream.total_out;
    CHECK(deflateEnd(&stream) == Z_OK);
    return packed;
}

TEST(a_trace_follows_tiny_files_and_large_compressed_ones_on_two_threads)
{
    for (uint64_t seed = 0; seed < 2400; seed++) {
        set_case("seed %u", (unsigned)seed);
        size_t large = seed < FORMATS ? 700000 : 150000; /* the former is unpacked ahead */
        struct file file = make_file(seed, seed / FORMATS < 4 ? large : 30 + seed % 41);
        byte_vector packed = seed / FORMATS < 4 ? gzip(&file.roles.bytes) : (byte_vector){0};
        bool unpacks = packed.count > 0 && file.format != CST_FORMAT_RAW;
        check_file(&file, unpacks ? &packed : &file.roles.bytes, 0);
        free(packed.items);
        free_roles(&file.roles);
        free(file.spelled.items);
    }
}

static cst_status trace_memory(const void *bytes, size_t size, cst_format format,
                               trace_visitor *visit, void *context)
{
    cst_reader *reader;
    CHECK_OK(cst_reader_from_memory(bytes, size, "file", &(cst_read_options){.format = format},
                                    &reader));
    cst_status status = trace_all(reader, visit, context);
    cst_reader_close(reader);
    return status;
}

TEST(fasta_without_a_header_is_a_record_from_its_first_symbol)
{
    struct roles got = {0};
    rows wanted = {0};
    CHECK_OK(trace_memory(";\nAC", 4, CST_FORMAT_FASTA, see_bytes, &got));
    ADD_ROW(&wanted, FRAMING, 0, 0, FRAMING, 0, 0, RECORD_START, 1, 0);
    ADD_ROW(&wanted, ONE_SYMBOL, 1, 0, ONE_SYMBOL, 1, 1);
    CHECK_ROWS(&got.rows, &wanted);
    free(got.bytes.items);
}

static cst_status stop_at_once(void *visits, const struct traced_bytes *traced)
{
    (void)traced;
    ++*(unsigned *)visits;
    return CST_STOPPED;
}

TEST(a_trace_ends_at_bad_input_an_index_or_the_visitors_wish)
{
    unsigned visits = 0;
    CHECK_EQUAL(trace_memory(">x\nAC\n>y\nGT\n", 12, CST_FORMAT_AUTO, stop_at_once, &visits),
                CST_STOPPED);
    CHECK_EQUAL(visits, 1);
    struct roles got = {0};
    CHECK_EQUAL(trace_memory("@x\nAC\n+\nI", 9, CST_FORMAT_AUTO, see_bytes, &got), CST_BAD_INPUT);
    cst_text *text;
    CHECK_OK(cst_text_new("abaab", 5, 1, &text));
    byte_vector index = store_index(text);
    CHECK_EQUAL(trace_memory(index.items, index.count, CST_FORMAT_AUTO, see_bytes, &got),
                CST_BAD_ARGUMENT);
    free(index.items);
    cst_text_free(text);
    free_roles(&got);
}

TEST(an_error_names_its_line_whatever_the_line_ends)
{
    for (uint64_t seed = 0; seed < 240; seed++) {
        set_case("seed %u", (unsigned)seed);
        struct file file = make_file(seed, 3000);
        const byte_vector *bytes = &file.roles.bytes;
        put(&file, FRAMING, "\xff");
        unsigned line = 1;
        bool keeps_returns = file.format == CST_FORMAT_JSONL ||
                             (file.format == CST_FORMAT_LINES && file.line_ends != 2);
        for (size_t at = 0; at + 1 < bytes->count; at++)
            line += bytes->items[at] == '\n' ||
                    (!keeps_returns && bytes->items[at] == '\r' && bytes->items[at + 1] != '\n');
        char place[32];
        (void)snprintf(place, sizeof place, "file:%u: ", line);
        cst_reader *reader;
        struct roles got = {0};
        CHECK_OK(cst_reader_from_memory(bytes->items, bytes->count, "file",
                                        &(cst_read_options){.format = file.format}, &reader));
        CHECK_EQUAL(trace_all(reader, see_bytes, &got),
                    file.format == CST_FORMAT_RAW ? CST_OK : CST_BAD_INPUT);
        CHECK(file.format == CST_FORMAT_RAW ||
              strncmp(cst_reader_error(reader), place, strlen(place)) == 0);
        cst_reader_close(reader);
        free_roles(&got);
        free_roles(&file.roles);
        free(file.spelled.items);
    }
}

TEST(a_reader_takes_settings_of_any_release_but_no_unknown_wish)
{
    struct {
        cst_read_settings known;
        uint64_t later;
    } settings = {{sizeof settings, .flags = CST_READ_U_AS_T}, 1};
    cst_reader *reader;
    CHECK_OK(cst_reader_from_memory("UuT", 3, "file", NULL, &reader));
    CHECK_OK(cst_reader_configure(reader, NULL));
    CHECK_EQUAL(cst_reader_configure(reader, &settings.known), CST_BAD_ARGUMENT);
    settings.later = 0;
    CHECK_OK(cst_reader_configure(reader, &settings.known));
    cst_read_settings too_small = {sizeof(size_t), .flags = 0};
    cst_read_settings unknown_flag = {sizeof unknown_flag, .flags = UINT64_C(1) << 63};
    CHECK_EQUAL(cst_reader_configure(reader, &too_small), CST_BAD_ARGUMENT);
    CHECK_EQUAL(cst_reader_configure(reader, &unknown_flag), CST_BAD_ARGUMENT);
    check_records(reader, &(byte_vector){.items = (uint8_t[]){"TtT"}, .count = sizeof "TtT"});
    CHECK_EQUAL(cst_reader_configure(reader, &settings.known), CST_BAD_ARGUMENT);
    cst_reader_close(reader);
}
