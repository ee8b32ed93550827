/*
 * The readers of every format. The first byte chooses the options, and the size --u-as-t, words and
 * integers.
 */
#include <string.h>

#include "base/memory.h"
#include "fuzz/fuzz.h"
#include "input/reader.h"

enum {
    MAX_RECORDS = 200,
    MAX_ANALYSED = 2000
};

static void take_warning(void *context, cst_warning kind, const char *message)
{
    unsigned *seen = context;
    REQUIRE(!(*seen >> kind & 1) && strncmp(message, "input", 5) == 0);
    *seen |= 1U << kind;
}

static void examine(const cst_text *text, bool u_as_t)
{
    cst_text_info info = cst_text_describe(text);
    REQUIRE(info.unmasked <= info.length && info.name[0] && info.format != CST_FORMAT_AUTO);
    if (info.length > MAX_ANALYSED)
        return;
    char spelled[MAX_ANALYSED];
    size_t size = sizeof spelled;
    REQUIRE(cst_text_spell(text, 0, info.length, spelled, &size) == CST_OK && size >= info.length);
    if (info.format == CST_FORMAT_FASTA || info.format == CST_FORMAT_FASTQ)
        for (size_t i = 0; i < size; i++)
            REQUIRE(spelled[i] > ' ' && spelled[i] <= '~' && spelled[i] != '>');
    for (size_t i = 0; u_as_t && i < MIN(size, sizeof spelled); i++)
        REQUIRE(spelled[i] != 'U' && spelled[i] != 'u');
    cst_summary summary;
    REQUIRE(cst_summarize(text, NULL, &summary) == CST_OK);
    REQUIRE(summary.best_coverage <= info.unmasked && summary.runs <= info.length);
}

/* What the first reading has found, for the trace to agree with. */
struct reading {
    unsigned records, traced_records;
    uint32_t lengths[MAX_RECORDS];
    uint64_t traced_length; /* of the latest record, without its last line ends */
    byte_vector traced;
};

static void check_traced_length(const struct reading *reading)
{
    REQUIRE(reading->traced_records <= reading->records);
    REQUIRE(reading->traced_records == 0 ||
            reading->traced_length == reading->lengths[reading->traced_records - 1]);
}

static cst_status see_bytes(void *context, const struct traced_bytes *traced)
{
    struct reading *reading = context;
    if (traced->role == RECORD_START) {
        check_traced_length(reading);
        reading->traced_records++;
        reading->traced_length = 0;
    } else if (traced->role == SYMBOL_EACH || traced->role == ONE_SYMBOL) {
        reading->traced_length =
            traced->position + (traced->role == ONE_SYMBOL ? 1 : traced->source.size);
    }
    REQUIRE(append_bytes(&reading->traced, traced->source.bytes, traced->source.size));
    return CST_OK;
}

/* Traces an input that has been read to its end. */
static void check_trace(struct spelling input, cst_read_options options,
                        const cst_read_settings *settings, cst_record last, struct reading *reading)
{
    cst_reader *reader;
    options.warn = NULL;
    REQUIRE(cst_reader_from_memory(input.bytes, input.size, "input", &options, &reader) == CST_OK);
    REQUIRE(cst_reader_configure(reader, settings) == CST_OK);
    struct trace trace = {.visit = see_bytes, .context = reading};
    REQUIRE(reader_start_trace(reader, &trace) == CST_OK);
    for (bool found = true; found;)
        REQUIRE(reader_trace_record(reader, &found) == CST_OK);
    check_traced_length(reading);
    REQUIRE(reading->traced_records == reading->records);
    if (!last.is_converted)
        REQUIRE(reading->traced.count == input.size &&
                (input.size == 0 || memcmp(reading->traced.items, input.bytes, input.size) == 0));
    free(reading->traced.items);
    cst_reader_close(reader);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const encodings[] = {NULL,         NULL,     NULL,       NULL,
                                            "ISO-8859-1", "UTF-32", "UTF-16LE", "UTF-16"};
    if (size == 0)
        return 0;
    unsigned warned = 0;
    cst_read_options options = {.format = (cst_format)(data[0] % 8 % 7),
                                .letter_case = data[0] & 8 ? CST_CASE_FOLD : CST_CASE_DEFAULT,
                                .mask = data[0] & 16 ? "N\\xe9 a" : NULL,
                                .encoding = encodings[data[0] >> 5],
                                .warn = take_warning,
                                .context = &warned};
    if (options.format == CST_FORMAT_RAW && size % 3 > 0) {
        options.format = size % 3 == 1 ? CST_FORMAT_U16 : CST_FORMAT_U32;
        options.mask = options.mask ? "0 24929" : NULL;
    }
    cst_reader *reader;
    REQUIRE(cst_reader_from_memory(data + 1, size - 1, "input", &options, &reader) == CST_OK);
    cst_read_settings settings = {sizeof settings, .flags = size % 4 == 0 ? CST_READ_U_AS_T : 0};
    if (options.format == CST_FORMAT_LINES && size % 3 > 0)
        settings.flags |= CST_READ_WORDS;
    REQUIRE(cst_reader_configure(reader, &settings) == CST_OK);
    cst_status status = CST_OK;
    struct reading reading = {0};
    for (; reading.records < MAX_RECORDS; reading.records++) {
        cst_text *text;
        status = cst_reader_next(reader, &text);
        if (!text)
            break;
        reading.lengths[reading.records] = cst_text_describe(text).length;
        if (size < 8 || memcmp(data + 2, "CST", 3) != 0) /* an index has its own target */
            examine(text, settings.flags & CST_READ_U_AS_T);
        cst_text_free(text);
    }
    REQUIRE((status == CST_OK) == (strncmp(cst_reader_error(reader), "input:", 6) != 0));
    cst_record last = cst_reader_latest(reader);
    if (status == CST_OK && reading.records > 0 && reading.records < MAX_RECORDS &&
        !last.is_from_index)
        check_trace((struct spelling){data + 1, size - 1}, options, &settings, last, &reading);
    cst_reader_close(reader);
    return 0;
}
