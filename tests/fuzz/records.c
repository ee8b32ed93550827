/* The readers of every format. The first byte chooses the options. */
#include <string.h>

#include "fuzz/fuzz.h"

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

static void examine(const cst_text *text)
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
    cst_summary summary;
    REQUIRE(cst_summarize(text, NULL, &summary) == CST_OK);
    REQUIRE(summary.best_coverage <= info.unmasked && summary.runs <= info.length);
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
    cst_reader *reader;
    REQUIRE(cst_reader_from_memory(data + 1, size - 1, "input", &options, &reader) == CST_OK);
    cst_status status = CST_OK;
    for (unsigned records = 0; records < MAX_RECORDS; records++) {
        cst_text *text;
        status = cst_reader_next(reader, &text);
        if (!text)
            break;
        if (size < 8 || memcmp(data + 2, "CST", 3) != 0) /* an index has its own target */
            examine(text);
        cst_text_free(text);
    }
    REQUIRE((status == CST_OK) == (strncmp(cst_reader_error(reader), "input:", 6) != 0));
    cst_reader_close(reader);
    return 0;
}
