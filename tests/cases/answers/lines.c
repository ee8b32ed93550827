/*
 * The line of each position. The subject's records are laid out anew, each as a file with drawn
 * line ends, and the definition counts the line feeds among the bytes before each symbol.
 */
#include <stdio.h>
#include <string.h>

#include "cases/answer.h"
#include "cases/files.h"

enum {
    MOST_RECORDS = 50,
    MOST_SYMBOLS = 1500 /* so that a file stays under the reach in which a line feed is sought */
};

struct file {
    char *bytes;
    size_t size;
    rows starts; /* the byte at which each symbol starts */
};

struct layout {
    bool has_words, is_collected;
    uint32_t count;
    struct file files[MOST_RECORDS];
    cst_span slice;
};

static void write_symbol(FILE *stream, struct file *file, const char *spelling)
{
    ADD_ROW(&file->starts, (uint32_t)ftell(stream));
    CHECK(fputs(spelling, stream) >= 0);
}

/* Writes white space. Among characters each is a symbol, except for line ends that end the file. */
static void write_gap(struct draws *draws, FILE *stream, struct file *file, bool are_symbols)
{
    static const char *const spaces[] = {"\n", "\n", "\r\n", "\r", " ", "\f", "\xe2\x80\xa8"};
    const size_t line_ends = 4;
    const char *space = "";
    while (one_in(draws, 2)) {
        bool follows_return = strcmp(space, "\r") == 0;
        space = spaces[draw(draws, are_symbols ? COUNT_OF(spaces) : line_ends)];
        if (follows_return && space[0] == '\n')
            space = "\r\n";
        if (are_symbols)
            write_symbol(stream, file, space);
        else
            CHECK(fputs(space, stream) >= 0);
    }
}

static struct file write_file(struct draws *draws, struct word record, bool has_words)
{
    static const char *const symbols[] = {"a", "b", "N", "\xc3\xa9"};
    struct file file = {0};
    FILE *stream = open_memstream(&file.bytes, &file.size);
    CHECK(stream && fputs(one_in(draws, 4) ? "\xef\xbb\xbf" : "", stream) >= 0);
    for (uint32_t i = 0; i < record.n; i++) {
        write_gap(draws, stream, &file, !has_words);
        write_symbol(stream, &file, symbols[record.symbols[i] % COUNT_OF(symbols)]);
        CHECK(fputs(!has_words ? "" : one_in(draws, 2) ? " " : "s\xe2\x80\xa8", stream) >= 0);
    }
    write_gap(draws, stream, &file, false);
    CHECK(fclose(stream) == 0);
    return file;
}

static struct layout draw_layout(struct asking *asking)
{
    struct draws *draws = asking->draws;
    struct word input = asking->subject->input;
    input.n = MIN(input.n, MOST_SYMBOLS);
    struct layout layout = {.has_words = one_in(draws, 2)};
    layout.is_collected = one_in(draws, 2);
    uint32_t length = 0;
    for (uint32_t start = 0; start <= input.n && layout.count < MOST_RECORDS; layout.count++) {
        struct file *file = &layout.files[layout.count];
        *file = write_file(draws, next_record(input, &start), layout.has_words);
        length += (layout.count > 0 ? 1 : 0) + (uint32_t)file->starts.count;
    }
    layout.slice.start = one_in(draws, 2) ? draw(draws, length + 1) : 0;
    layout.slice.end = length - draw_scaled(draws, 0, length - layout.slice.start);
    return layout;
}

static void layout_free(struct layout *layout)
{
    for (uint32_t k = 0; k < layout->count; k++) {
        free(layout->files[k].bytes);
        free(layout->files[k].starts.items);
    }
}

static cst_text *read_layout(const struct layout *layout, cst_case letter_case)
{
    cst_read_options options = {layout->has_words ? CST_FORMAT_TOKENS : CST_FORMAT_TEXT,
                                letter_case, .mask = layout->count % 2 ? "\\n" : NULL};
    cst_read_settings settings = {sizeof settings, .flags = CST_READ_LINE_NUMBERS};
    cst_collection *collection;
    CHECK_OK(cst_collection_new(&collection));
    cst_text *text = NULL;
    for (uint32_t k = 0; k < layout->count; k++) {
        const struct file *file = &layout->files[k];
        cst_reader *reader;
        cst_text_free(text);
        text = NULL;
        CHECK_OK(cst_reader_from_memory(file->bytes, file->size, "case", &options, &reader));
        CHECK_OK(cst_reader_configure(reader, &settings));
        if (layout->is_collected) {
            CHECK_OK(cst_reader_collect(reader, collection, &(const char *){0}, &(uint32_t){0}));
        } else {
            CHECK_OK(cst_reader_next(reader, &text));
            CHECK_OK(cst_collection_add(collection, text));
        }
        cst_reader_close(reader);
    }
    if (layout->is_collected || layout->count > 1) {
        cst_text_free(text);
        CHECK_OK(cst_collection_finish(collection, &text));
    }
    cst_collection_free(collection);
    return text;
}

static cst_status ask(struct asking *asking, rows *got)
{
    struct layout layout = draw_layout(asking);
    cst_text *whole = read_layout(&layout, asking->subject->letter_case);
    uint32_t length = layout.slice.end - layout.slice.start;
    cst_text *rest;
    cst_text *slice;
    CHECK_OK(cst_text_slice(whole, layout.slice.start, cst_text_describe(whole).length, &rest));
    CHECK_OK(cst_text_slice(rest, 0, length, &slice));
    CHECK_EQUAL(cst_text_line_at(slice, length), 0);
    cst_status status = CST_OK;
    for (uint32_t i = 0; status == CST_OK && i < length; i++) {
        CHECK_EQUAL(cst_text_line_at(slice, i), cst_text_line_at(whole, layout.slice.start + i));
        status = ADD_ROW(got, cst_text_line_at(slice, i));
    }
    cst_text_free(whole);
    cst_text_free(rest);
    cst_text_free(slice);
    layout_free(&layout);
    return status;
}

static uint32_t line_of_byte(const struct file *file, uint32_t byte)
{
    char line_end = memchr(file->bytes, '\n', file->size) ? '\n' : '\r';
    uint32_t line = 1;
    for (uint32_t at = 0; at < byte; at++)
        line += file->bytes[at] == line_end;
    return line;
}

static void define(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    struct layout layout = draw_layout(asking);
    uint32_t position = 0;
    for (uint32_t k = 0; k < layout.count; k++) {
        const struct file *file = &layout.files[k];
        for (size_t i = 0; i <= file->starts.count; i++, position++)
            if (position >= layout.slice.start && position < layout.slice.end)
                ADD_ROW(wanted,
                        i < file->starts.count ? line_of_byte(file, file->starts.items[i]) : 0);
    }
    layout_free(&layout);
}

const struct answer lines_answer = {ask, define, .most_defined = UINT32_MAX};
