/*
 * The subject's records are written as files of every shape that a reader takes, and beside them
 * what a rewrite with drawn edits must make of each byte.
 */
#include <string.h>

#include "base/memory.h"
#include "cases/answer.h"
#include "cases/files.h"

struct copies {
    struct draws *draws;
    cst_format format;
    bool has_words, has_ids;
    const char *line_end;
    uint32_t width, stretch_length;

    byte_vector file; /* the current one */
    VECTOR(cst_edit) edits;
    rows *wanted;
    bool is_dropped; /* the current record */
    bool lacks_line_feed;
};

struct symbol {
    const char *bytes;
    size_t size;
    bool is_inside;
};

typedef VECTOR(struct symbol) symbol_vector;

static bool is_sequence(cst_format format)
{
    return format == CST_FORMAT_FASTA || format == CST_FORMAT_FASTQ;
}

static void put(struct copies *copies, const char *bytes, size_t size, cst_change change)
{
    CHECK(append_bytes(&copies->file, bytes, size));
    for (size_t i = 0; i < size && !copies->is_dropped; i++) {
        uint32_t byte = (uint8_t)bytes[i];
        copies->lacks_line_feed = byte != '\n';
        if (change == CST_TO_LOWER_CASE && byte >= 'A' && byte <= 'Z')
            byte += 'a' - 'A';
        if (change != CST_CUT)
            ADD_ROW(copies->wanted, change == CST_TO_N ? 'N' : change == CST_TO_X ? 'X' : byte);
    }
}

static void put_string(struct copies *copies, const char *string, cst_change change)
{
    put(copies, string, strlen(string), change);
}

/* Puts symbols or the white space between them, as the format spells those. */
static void put_content(struct copies *copies, const char *bytes, size_t size, cst_change change)
{
    if (copies->has_ids) {
        uint32_t id = htole32((uint32_t)strtoul(bytes, NULL, 10));
        put(copies, (const char *)&id, id_width(copies->format), change);
        return;
    }
    if (copies->format != CST_FORMAT_JSONL) {
        put(copies, bytes, size, change);
        return;
    }
    char *quoted = quote_for_json(bytes, size, 1 + draw(copies->draws, 8));
    put_string(copies, quoted, change);
    free(quoted);
}

static void put_line(struct copies *copies, const char *line)
{
    put_string(copies, line, CST_UNCHANGED);
    put_string(copies, copies->line_end, CST_UNCHANGED);
}

static void perhaps_put_comment(struct copies *copies)
{
    static const char *const comments[] = {"", "; ACGT", "#", " "};
    if (one_in(copies->draws, 8))
        put_line(copies, DRAW_FROM(copies->draws, comments));
}

/* Splits a record's spelling into its symbols. A text gets some line ends among them. */
static symbol_vector split(struct copies *copies, const char *spelled, size_t size)
{
    symbol_vector symbols = {0};
    bool has_tokens = copies->has_words || copies->has_ids;
    for (size_t at = 0, end; at < size; at = has_tokens ? end + 1 : end) {
        for (end = at + 1; end < size && copies->format != CST_FORMAT_RAW; end++)
            if (has_tokens ? spelled[end] == ' ' : (spelled[end] & 0xc0) != 0x80)
                break;
        while (copies->format == CST_FORMAT_TEXT && at > 0 && one_in(copies->draws, 12))
            CHECK(PUSH(&symbols, (struct symbol){copies->line_end, strlen(copies->line_end), 0}));
        CHECK(PUSH(&symbols, (struct symbol){spelled + at, end - at, false}));
    }
    return symbols;
}

static cst_edit draw_edit(struct copies *copies, symbol_vector symbols)
{
    static const cst_change of_letters[] = {CST_TO_LOWER_CASE, CST_TO_N, CST_TO_X};
    struct draws *draws = copies->draws;
    cst_long_span *stretches = allocate(symbols.count + 1, sizeof *stretches);
    cst_edit edit = {sizeof edit, CST_CUT, symbols.count, stretches, 0};
    if (is_sequence(copies->format))
        edit.change = DRAW_FROM(draws, of_letters);
    if (one_in(draws, 4))
        edit.change = one_in(draws, 2) ? CST_DROP : CST_UNCHANGED;
    for (uint32_t at = draw(draws, copies->stretch_length + 1); at < edit.length;) {
        uint32_t end = at + 1 + draw(draws, copies->stretch_length);
        stretches[edit.count++] = (cst_long_span){at, MIN(end, edit.length)};
        for (; at < MIN(end, edit.length); at++)
            symbols.items[at].is_inside = true;
        at += 1 + draw(draws, copies->stretch_length);
    }
    return edit;
}

static void put_words(struct copies *copies, symbol_vector words, cst_edit edit)
{
    const char *const spaces[] = {
        " ", " \t", copies->format == CST_FORMAT_LINES ? "\f" : copies->line_end, "\xe3\x80\x80"};
    size_t last_stretch = words.count; /* where one that ends the record starts */
    while (last_stretch > 0 && words.items[last_stretch - 1].is_inside)
        last_stretch--;
    for (size_t i = 0; i <= words.count; i++) {
        bool goes =
            i < words.count && (i == last_stretch || (i > 0 && words.items[i - 1].is_inside));
        const char *space = DRAW_FROM(copies->draws, spaces);
        if ((i > 0 && i < words.count) || one_in(copies->draws, 2))
            put_content(copies, space, strlen(space), goes ? edit.change : CST_UNCHANGED);
        if (i < words.count)
            put_content(copies, words.items[i].bytes, words.items[i].size,
                        words.items[i].is_inside ? edit.change : CST_UNCHANGED);
    }
}

static void put_symbols(struct copies *copies, symbol_vector symbols, cst_edit edit)
{
    for (size_t i = 0; i < symbols.count; i++) {
        struct symbol symbol = symbols.items[i];
        if (is_sequence(copies->format) && i > 0 && i % copies->width == 0) {
            put_line(copies, one_in(copies->draws, 50) ? " " : "");
            if (copies->format == CST_FORMAT_FASTA && one_in(copies->draws, 8))
                perhaps_put_comment(copies);
        }
        put_content(copies, symbol.bytes, symbol.size,
                    symbol.is_inside ? edit.change : CST_UNCHANGED);
    }
}

static void put_record(struct copies *copies, symbol_vector symbols, bool ends_file)
{
    cst_edit edit = draw_edit(copies, symbols);
    CHECK(PUSH(&copies->edits, edit));
    copies->is_dropped = edit.change == CST_DROP;
    if (is_sequence(copies->format))
        put_line(copies, copies->format == CST_FORMAT_FASTA ? ">x  ACGT \xe9" : "@x ACGT");
    if (copies->format == CST_FORMAT_JSONL)
        put_string(copies, "{\"text\": \"old\", \"text\": \"", CST_UNCHANGED);
    (copies->has_words ? put_words : put_symbols)(copies, symbols, edit);
    if (copies->format == CST_FORMAT_JSONL)
        put_string(copies, "\", \"more\": {\"text\": \"ACGT\"}}", CST_UNCHANGED);
    if (copies->format == CST_FORMAT_FASTQ) {
        put_line(copies, "");
        put_line(copies, one_in(copies->draws, 2) ? "+" : "+x");
        for (size_t i = 0; i < symbols.count; i++)
            put(copies, &"@ACGT+"[i % 6], 1, CST_UNCHANGED);
    }
    if (copies->format == CST_FORMAT_RAW || copies->has_ids ||
        (ends_file && symbols.count > 0 && one_in(copies->draws, 2)))
        return;
    put_line(copies, "");
    if (is_sequence(copies->format))
        perhaps_put_comment(copies);
}

static void begin_file(struct copies *copies, bool is_first, bool has_returns)
{
    bool has_lines = copies->format != CST_FORMAT_RAW && !copies->has_ids;
    if (copies->lacks_line_feed && has_lines)
        ADD_ROW(copies->wanted, '\n');
    copies->line_end = has_returns || one_in(copies->draws, 2) ? "\r\n" : "\n";
    copies->file.count = 0;
    copies->is_dropped = !is_first;
    if (has_lines && one_in(copies->draws, 4))
        put_string(copies, "\xef\xbb\xbf", CST_UNCHANGED);
    copies->is_dropped = copies->lacks_line_feed = false;
    if (is_sequence(copies->format))
        perhaps_put_comment(copies);
    /* A carriage return is a symbol only in a file that has an early line feed. */
    if (has_returns)
        put_record(copies, (symbol_vector){0}, false);
}

static cst_status rewrite_file(struct copies *copies, cst_rewriter *rewriter)
{
    cst_reader *reader;
    CHECK_OK(cst_reader_from_memory(copies->file.items, copies->file.count, "case",
                                    &(cst_read_options){.format = copies->format}, &reader));
    cst_read_settings settings = {sizeof settings, .flags = copies->has_words ? CST_READ_WORDS : 0};
    CHECK_OK(cst_reader_configure(reader, &settings));
    cst_status status = cst_rewriter_begin(rewriter, reader);
    for (size_t k = 0; status == CST_OK && k < copies->edits.count; k++)
        status = cst_rewriter_record(rewriter, &copies->edits.items[k]);
    if (status == CST_OK)
        status = cst_rewriter_end(rewriter);
    cst_reader_close(reader);
    for (; copies->edits.count > 0; copies->edits.count--)
        free((void *)copies->edits.items[copies->edits.count - 1].stretches);
    return status;
}

static cst_status add_byte_rows(void *got, const void *bytes, size_t size)
{
    cst_status status = CST_OK;
    for (size_t i = 0; status == CST_OK && i < size; i++)
        status = ADD_ROW(got, ((const uint8_t *)bytes)[i]);
    return status;
}

static cst_status rewrite_subject(struct asking *asking, rows *got, rows *wanted)
{
    const struct subject *subject = asking->subject;
    struct copies copies = {asking->draws, subject->format, has_words(subject),
                            subject->alphabet.id_format != 0, .wanted = wanted};
    copies.width = draw_scaled(asking->draws, 1, 100000);
    copies.stretch_length = draw_scaled(asking->draws, 1, subject->input.n + 1);
    bool shares_a_file = is_sequence(copies.format) || copies.format == CST_FORMAT_LINES ||
                         copies.format == CST_FORMAT_JSONL;
    cst_rewriter *rewriter;
    CHECK_OK(cst_rewriter_new(add_byte_rows, got, &rewriter));
    cst_status status = CST_OK;
    for (uint32_t start = 0; status == CST_OK && start <= subject->input.n;) {
        if (copies.edits.count == 0)
            begin_file(&copies, start == 0, subject->alphabet.has_returns);
        size_t size;
        char *spelled = spell_word(subject, next_record(subject->input, &start), &size);
        symbol_vector symbols = split(&copies, spelled, size);
        bool ends_file = !shares_a_file || start > subject->input.n || one_in(asking->draws, 8);
        put_record(&copies, symbols, ends_file);
        if (ends_file)
            status = rewrite_file(&copies, rewriter);
        free(symbols.items);
        free(spelled);
    }
    cst_rewriter_free(rewriter);
    free(copies.edits.items);
    free(copies.file.items);
    return status;
}

static cst_status ask(struct asking *asking, rows *got)
{
    rows wanted = {0};
    cst_status status = rewrite_subject(asking, got, &wanted);
    free(wanted.items);
    return status;
}

static void define(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    rows again = {0};
    CHECK_OK(rewrite_subject(asking, &again, wanted));
    free(again.items);
}

const struct answer rewriting_answer = {ask, define, .most_defined = UINT32_MAX};
