#include "cases/files.h"

#include <stdio.h>
#include <unistr.h>

#include "cases/fragments.h"
#include "cases/internals.h"

enum {
    INTEGER_STEP = 4093 /* spreads the integers over all four bytes */
};

struct file {
    FILE *stream;
    char *bytes;
    size_t size;
};

static void open_file(struct file *file)
{
    file->stream = open_memstream(&file->bytes, &file->size);
    CHECK(file->stream);
}

static void close_file(struct file *file)
{
    CHECK(!ferror(file->stream) && fclose(file->stream) == 0);
}

static cst_status write_bytes(void *file, const void *bytes, size_t size)
{
    if (size > 0)
        (void)fwrite_unlocked(bytes, 1, size, ((struct file *)file)->stream);
    return CST_OK;
}

static void write_byte(struct file *file, uint32_t byte)
{
    (void)putc_unlocked((int)byte, file->stream);
}

/* Tokens sort as their numbers do, and some of one letter lie between longer ones. */
static void write_token(struct file *file, uint32_t number)
{
    write_byte(file, 'A' + number / TOKENS_PER_LETTER);
    if (number % TOKENS_PER_LETTER > 0)
        (void)fprintf(file->stream, "%03x%s", number % TOKENS_PER_LETTER,
                      number % TOKENS_PER_LETTER % 3 == 0 ? "-beyond-a-limb" : "");
}

static uint32_t id_of(const struct subject *subject, uint32_t symbol)
{
    return (symbol - FIRST_NUMBER) * (subject->format == CST_FORMAT_U32 ? INTEGER_STEP : 1);
}

static void write_symbols(struct file *file, const struct subject *subject, struct word word,
                          bool as_pattern)
{
    enum symbol_kind kind = subject->alphabet.kind;
    for (uint32_t i = 0; i < word.n; i++) {
        uint32_t symbol = word.symbols[i];
        uint8_t bytes[4];
        if (kind == TOKENS && i > 0)
            write_byte(file, ' ');
        if (subject->alphabet.id_format)
            (void)fprintf(file->stream, "%u", id_of(subject, symbol));
        else if (kind == TOKENS)
            write_token(file, symbol - FIRST_NUMBER);
        else if (kind == INTEGERS)
            write_bytes(file, &(uint32_t){htobe32(symbol * INTEGER_STEP)}, sizeof(uint32_t));
        else if (as_pattern && symbol <= UINT8_MAX &&
                 (symbol < 'A' || symbol == '\\' || i % 4 == 0))
            (void)fprintf(file->stream, "\\x%02x", symbol);
        else if (kind == CHARACTERS)
            write_bytes(file, bytes, (size_t)u8_uctomb(bytes, symbol, sizeof bytes));
        else
            write_byte(file, symbol);
    }
}

static struct file file_of(const struct subject *subject, struct word word, bool as_pattern)
{
    struct file file;
    open_file(&file);
    write_symbols(&file, subject, word, as_pattern);
    close_file(&file);
    return file;
}

char *spell_word(const struct subject *subject, struct word word, size_t *size)
{
    struct file file = file_of(subject, word, false);
    *size = file.size;
    return file.bytes;
}

static cst_text *text_of_integers(struct word word)
{
    cst_text *text;
    struct word spread = copy_word(word);
    for (uint32_t i = 0; i < word.n; i++)
        spread.symbols[i] *= INTEGER_STEP;
    CHECK_OK(cst_text_new(spread.symbols, word.n, sizeof *spread.symbols, &text));
    free(spread.symbols);
    return text;
}

cst_text *parse_pattern(const struct subject *subject, const cst_text *model, struct word pattern)
{
    if (subject->alphabet.kind == INTEGERS)
        return text_of_integers(pattern);
    cst_text *text;
    struct file file = file_of(subject, pattern, true);
    for (size_t at = 0; subject->u_as_t && at < file.size; at += 2)
        if (file.bytes[at] == 'T' || file.bytes[at] == 't')
            file.bytes[at]++; /* to a U, which must read as the T that it replaces */
    CHECK_OK(cst_text_parse(model, file.bytes, file.size, &text));
    free(file.bytes);
    return text;
}

char *quote_for_json(const char *bytes, size_t size, uint32_t every)
{
    struct file file;
    open_file(&file);
    for (size_t at = 0, step; at < size; at += step) {
        ucs4_t character;
        step = (size_t)u8_mbtouc(&character, (const uint8_t *)bytes + at, size - at);
        bool is_special = character == '"' || character == '\\';
        if (character >= ' ' && (at + 1) % every > 0)
            (void)fprintf(file.stream, "%s%.*s", is_special ? "\\" : "", (int)step, bytes + at);
        else if (character <= UINT16_MAX)
            (void)fprintf(file.stream, "\\u%04x", character);
        else
            (void)fprintf(file.stream, "\\u%04X\\u%04X", 0xd7c0 + character / 0x400,
                          0xdc00 + character % 0x400);
    }
    close_file(&file);
    return file.bytes;
}

static void write_json_line(struct file *file, const struct subject *subject, struct word record,
                            uint32_t width)
{
    struct file plain = file_of(subject, record, false);
    char *quoted = quote_for_json(plain.bytes, plain.size, width);
    (void)fprintf(file->stream, "{\"id\": [%u], \"text\": \"%s\"}\n", record.n, quoted);
    free(quoted);
    free(plain.bytes);
}

/* Returns whether another record may follow in the same file. */
static bool write_record(struct file *file, const struct subject *subject, struct word record,
                         uint32_t width)
{
    if (subject->format == CST_FORMAT_JSONL) {
        write_json_line(file, subject, record, width);
        return true;
    }
    if (subject->alphabet.id_format) {
        for (uint32_t i = 0; i < record.n; i++)
            write_bytes(file, &(uint32_t){htole32(id_of(subject, record.symbols[i]))},
                        id_width(subject->format));
        return false;
    }
    bool is_fastq = subject->format == CST_FORMAT_FASTQ;
    if (!is_fastq && subject->format != CST_FORMAT_FASTA) {
        write_symbols(file, subject, record, false);
        bool needs_crlf = record.n > 0 && record.symbols[record.n - 1] == '\r';
        if (subject->format == CST_FORMAT_LINES)
            (void)fputs(needs_crlf || width % 2 ? "\r\n" : "\n", file->stream);
        return subject->format == CST_FORMAT_LINES;
    }
    (void)fputs(is_fastq ? "@record\n" : ">record\n", file->stream);
    for (uint32_t start = 0; start < record.n; start += width) {
        struct word line = factor_of(record, (cst_span){start, MIN(start + width, record.n)});
        write_symbols(file, subject, line, false);
        write_byte(file, '\n');
    }
    if (is_fastq) {
        (void)fputs("+\n", file->stream);
        for (uint32_t i = 0; i < record.n; i++)
            write_byte(file, 'I');
        write_byte(file, '\n');
    }
    return true;
}

/* The records so far: as texts, or in the collection if there is one. */
struct records {
    cst_text **texts;
    size_t count;
    cst_collection *collection;
};

static void read_file(struct records *records, const struct file *file,
                      const cst_read_options *options, uint64_t flags)
{
    cst_reader *reader;
    CHECK_OK(cst_reader_from_memory(file->bytes, file->size, "case", options, &reader));
    cst_read_settings settings = {sizeof settings, .flags = flags,
                                  .threads = (unsigned)(file->size % 3)};
    /* Line numbers take another path through the reader, and must change no symbol. */
    if (options && (options->format == CST_FORMAT_TEXT || options->format == CST_FORMAT_TOKENS))
        settings.flags |= file->size % 2 ? CST_READ_LINE_NUMBERS : 0;
    CHECK_OK(cst_reader_configure(reader, &settings));
    if (options && file->size / 6 % 8 == 0)
        check_fragments(file->bytes, file->size, options, &settings);
    for (const char *name = ""; records->collection && name;)
        CHECK_OK(cst_reader_collect(reader, records->collection, &name, &(uint32_t){0}));
    for (bool has_more = !records->collection; has_more; records->count += has_more) {
        CHECK_OK(cst_reader_next(reader, &records->texts[records->count]));
        has_more = records->texts[records->count] != NULL;
    }
    cst_reader_close(reader);
}

struct word next_record(struct word input, uint32_t *start)
{
    cst_span span = {*start, *start};
    while (span.end < input.n && input.symbols[span.end] != BARRIER)
        span.end++;
    *start = span.end + 1;
    return factor_of(input, span);
}

static void read_records(struct records *records, const struct subject *subject, uint32_t width)
{
    struct word input = subject->input;
    struct word masked = {(uint32_t *)subject->mask, subject->mask_size};
    struct file mask = file_of(subject, masked, true);
    cst_read_options options = {subject->format, subject->letter_case,
                                .mask = masked.n > 0 ? mask.bytes : NULL};
    uint64_t flags =
        (subject->u_as_t ? CST_READ_U_AS_T : 0) | (has_words(subject) ? CST_READ_WORDS : 0);
    for (uint32_t start = 0; start <= input.n;) {
        if (subject->alphabet.kind == INTEGERS) {
            records->texts[records->count++] = text_of_integers(next_record(input, &start));
            continue;
        }
        struct file file;
        open_file(&file);
        for (bool has_room = true; has_room && start <= input.n;)
            has_room = write_record(&file, subject, next_record(input, &start), width);
        close_file(&file);
        read_file(records, &file, &options, flags);
        free(file.bytes);
    }
    free(mask.bytes);
}

static void check_records(const cst_text *text, struct word input)
{
    uint32_t record = 0;
    CHECK_EQUAL(cst_text_describe(text).length, input.n);
    for (uint32_t start = 0; start <= input.n; record++) {
        cst_span span = cst_text_record_span(text, record);
        CHECK_EQUAL(span.start, start);
        CHECK_EQUAL(span.end - span.start, next_record(input, &start).n);
        CHECK_EQUAL(cst_text_record_at(text, span.start), record);
        CHECK_EQUAL(cst_text_record_at(text, span.end), record);
    }
    CHECK_EQUAL(cst_text_records(text), record);
}

static void set_files(cst_text *text, const struct subject *subject)
{
    uint32_t records[MOST_FILES_OF_CASE];
    for (uint32_t file = 0; file < subject->files; file++)
        records[file] = subject->file_ends[file] - (file > 0 ? subject->file_ends[file - 1] : 0);
    CHECK_OK(cst_text_set_files(text, records, subject->files));
    CHECK_EQUAL(cst_text_files(text), subject->files);
    struct owners owners = find_owners(subject);
    for (uint32_t i = 0; i <= subject->word.n; i += 1 + i / 64)
        CHECK_EQUAL(cst_text_file_at(text, i), owners.file[i]);
    free(owners.record);
    free(owners.file);
}

cst_text *read_input(struct draws *draws, const struct subject *subject)
{
    struct records records = {.texts = allocate((size_t)subject->input.n + 2, sizeof(cst_text *))};
    if (subject->is_joined && subject->alphabet.kind != INTEGERS && one_in(draws, 2))
        CHECK_OK(cst_collection_new(&records.collection));
    read_records(&records, subject, one_in(draws, 2) ? 60 : draw_scaled(draws, 1, 100000));

    cst_text *text = records.texts[0];
    if (records.collection) {
        CHECK_EQUAL(cst_collection_length(records.collection), subject->input.n);
        CHECK_OK(cst_collection_finish(records.collection, &text));
    } else if (subject->is_joined) {
        CHECK_OK(cst_text_join(records.texts, records.count, &text));
    }
    for (size_t k = 0; subject->is_joined && k < records.count; k++)
        cst_text_free(records.texts[k]);
    cst_collection_free(records.collection);
    free(records.texts);
    CHECK(text);
    check_records(text, subject->input);
    if (subject->files > 1)
        set_files(text, subject);
    return text;
}

cst_text *pass_through_index(cst_text *text, unsigned threads)
{
    bool u_as_t = was_read_with_u_as_t(text);
    struct file file;
    cst_index *index;
    CHECK_OK(cst_index_new(text, &(cst_options){.threads = threads}, &index));
    cst_text_free(text);
    open_file(&file);
    CHECK_OK(cst_index_write(index, write_bytes, &file));
    CHECK_OK(cst_index_write_end(1, write_bytes, &file));
    close_file(&file);
    cst_index_free(index);

    cst_text *texts[2];
    read_file(&(struct records){.texts = texts}, &file, NULL, u_as_t ? CST_READ_U_AS_T : 0);
    free(file.bytes);
    CHECK(texts[0]);
    return texts[0];
}
