/*
 * JSON lines, read and cut. The first byte chooses characters or words, and the second is the
 * pattern of the stretches: a bit for each position, modulo 8. The cut file must read as the
 * symbols that were to stay, and differ only within the field of each line.
 */
#include <string.h>

#include "base/memory.h"
#include "fuzz/fuzz.h"
#include "input/json.h"

static void check_warning(void *context, cst_warning kind, const char *message)
{
    (void)context, (void)kind;
    REQUIRE(strncmp(message, "input:", strlen("input:")) == 0);
}

static cst_reader *open_reader(struct spelling input, bool has_words)
{
    cst_reader *reader;
    cst_read_options options = {.format = CST_FORMAT_JSONL, .warn = check_warning};
    cst_read_settings settings = {sizeof settings, .flags = has_words ? CST_READ_WORDS : 0};
    REQUIRE(cst_reader_from_memory(input.bytes, input.size, "input", &options, &reader) == CST_OK);
    REQUIRE(cst_reader_configure(reader, &settings) == CST_OK);
    return reader;
}

static cst_status add_bytes(void *output, const void *bytes, size_t size)
{
    REQUIRE(append_bytes(output, bytes, size));
    return CST_OK;
}

/* Each symbol that stays, and after it a byte that UTF-8 lacks; another one ends a record. */
static void add_symbol(byte_vector *symbols, const cst_text *text, uint32_t at)
{
    size_t size = 0;
    REQUIRE(cst_text_spell(text, at, at + 1, &(char){0}, &size) == CST_OK &&
            RESERVE(symbols, size));
    REQUIRE(cst_text_spell(text, at, at + 1, (char *)symbols->items + symbols->count, &size) ==
            CST_OK);
    symbols->count += size;
    REQUIRE(PUSH(symbols, 0xfe));
}

static void cut_record(cst_rewriter *rewriter, const cst_text *text, uint8_t pattern,
                       byte_vector *symbols)
{
    VECTOR(cst_long_span) stretches = {0};
    uint32_t length = cst_text_describe(text).length;
    for (uint32_t at = 0; at < length; at++) {
        if (!(pattern >> at % 8 & 1))
            add_symbol(symbols, text, at);
        else if (stretches.count > 0 && stretches.items[stretches.count - 1].end == at)
            stretches.items[stretches.count - 1].end++;
        else
            REQUIRE(PUSH(&stretches, (cst_long_span){at, at + 1}));
    }
    REQUIRE(PUSH(symbols, 0xff));
    cst_edit edit = {sizeof edit, CST_CUT, length, stretches.items, stretches.count};
    REQUIRE(cst_rewriter_record(rewriter, &edit) == CST_OK);
    free(stretches.items);
}

struct outcome {
    bool is_taken;
    byte_vector bytes, symbols;
};

static struct outcome cut(struct spelling input, bool has_words, uint8_t pattern)
{
    struct outcome outcome = {0};
    REQUIRE(RESERVE(&outcome.bytes, 1) && RESERVE(&outcome.symbols, 1));
    cst_reader *first = open_reader(input, has_words);
    cst_reader *second = open_reader(input, has_words);
    cst_rewriter *rewriter;
    REQUIRE(cst_rewriter_new(add_bytes, &outcome.bytes, &rewriter) == CST_OK);
    cst_status status = cst_rewriter_begin(rewriter, second);
    for (cst_text *text; status == CST_OK; cst_text_free(text)) {
        status = cst_reader_next(first, &text);
        REQUIRE(status == CST_OK || strncmp(cst_reader_error(first), "input:", 6) == 0);
        if (!text)
            break;
        cut_record(rewriter, text, pattern, &outcome.symbols);
    }
    outcome.is_taken = status == CST_OK;
    REQUIRE(!outcome.is_taken || cst_rewriter_end(rewriter) == CST_OK);
    cst_rewriter_free(rewriter);
    cst_reader_close(first);
    cst_reader_close(second);
    return outcome;
}

static void note_field(void *field, struct spelling name, struct spelling value)
{
    if (json_spells(name, "text"))
        *(struct spelling *)field = value;
}

/* Returns the bytes of a file without the field of each line. The caller frees them. */
static byte_vector other_bytes(struct spelling file)
{
    byte_vector others = {0};
    REQUIRE(RESERVE(&others, 1));
    for (const uint8_t *line = file.bytes, *end; line < file.bytes + file.size; line = end) {
        end = memchr(line, '\n', (size_t)(file.bytes + file.size - line));
        end = end ? end + 1 : file.bytes + file.size;
        const uint8_t *object = memchr(line, '{', (size_t)(end - line));
        struct spelling field = {line, 0};
        if (object)
            scan_json_object((struct spelling){object, (size_t)(end - object)}, note_field, &field);
        const uint8_t *rest = field.bytes + field.size;
        REQUIRE(append_bytes(&others, line, (size_t)(field.bytes - line)));
        REQUIRE(append_bytes(&others, rest, (size_t)(end - rest)));
    }
    return others;
}

static bool are_same(byte_vector a, byte_vector b)
{
    return a.count == b.count && memcmp(a.items, b.items, a.count) == 0;
}

static void check_cut(struct spelling input, bool has_words, const struct outcome *first)
{
    struct spelling output = {first->bytes.items, first->bytes.count};
    struct outcome second = cut(output, has_words, 0);
    REQUIRE(second.is_taken && are_same(second.bytes, first->bytes));
    /* A cut may bring two lone surrogates together, which then spell one character. */
    bool may_pair = !has_words && memmem(first->symbols.items, first->symbols.count,
                                         "\xef\xbf\xbd\xfe\xef\xbf\xbd", 7);
    REQUIRE(may_pair || are_same(second.symbols, first->symbols));
    byte_vector before = other_bytes(input);
    byte_vector after = other_bytes(output);
    REQUIRE(are_same(before, after));
    free(before.items);
    free(after.items);
    free(second.bytes.items);
    free(second.symbols.items);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;
    struct spelling input = {data + 2, size - 2};
    bool has_words = data[0] % 2;
    const char *compression;
    cst_reader *reader = open_reader(input, has_words);
    REQUIRE(cst_reader_probe(reader, &compression, NULL) == CST_OK);
    cst_reader_close(reader);
    struct outcome outcome = cut(input, has_words, data[1]);
    if (outcome.is_taken && !compression)
        check_cut(input, has_words, &outcome);
    free(outcome.bytes.items);
    free(outcome.symbols.items);
    return 0;
}
