/* The readers of patterns, BED rows and tables to plot: each is given the whole input. */
#include <string.h>

#include "console/messages.h"
#include "fuzz/fuzz.h"
#include "plot/script.h"
#include "sources/intervals.h"
#include "sources/patterns.h"

static bool read_lines(const uint8_t *data, size_t size, line_taker *take, void *context)
{
    cst_reader *reader;
    char message[MESSAGE_SIZE];
    REQUIRE(cst_reader_from_memory(data, size, "input", NULL, &reader) == CST_OK);
    bool taken = take_lines(reader, "input", take, context, message);
    REQUIRE(taken || strncmp(message, "input:", 6) == 0);
    cst_reader_close(reader);
    return taken;
}

static void parse_as(cst_format format, const struct pattern_list *list)
{
    cst_reader *reader;
    cst_text *model, *parsed;
    cst_read_options options = {.format = format, .letter_case = CST_CASE_FOLD};
    REQUIRE(cst_reader_from_memory("ab", 2, "model", &options, &reader) == CST_OK);
    REQUIRE(cst_reader_next(reader, &model) == CST_OK);
    for (size_t i = 0; i < list->patterns.count; i++) {
        const struct pattern *pattern = &list->patterns.items[i];
        if (pattern->size == 0)
            continue;
        cst_status status =
            cst_text_parse(model, list->bytes.bytes + pattern->offset, pattern->size, &parsed);
        REQUIRE(status == CST_OK || (status == CST_BAD_INPUT && format != CST_FORMAT_RAW));
        cst_text_free(parsed);
    }
    cst_text_free(model);
    cst_reader_close(reader);
}

static void fuzz_patterns(const uint8_t *data, size_t size)
{
    struct pattern_list list = {0};
    begin_pattern_file(&list, "input");
    if (read_lines(data, size, take_pattern_line, &list)) {
        parse_as(CST_FORMAT_FASTA, &list);
        parse_as(CST_FORMAT_TOKENS, &list);
        parse_as(CST_FORMAT_RAW, &list);
    }
    pattern_list_free(&list);
}

static void fuzz_intervals(const uint8_t *data, size_t size)
{
    struct interval_list list = {.file = "input"};
    read_lines(data, size, take_interval_line, &list);
    sort_intervals(&list);
    for (size_t i = 0, count; i < list.intervals.count; i++) {
        const struct interval *interval = &list.intervals.items[i];
        REQUIRE(interval->start < interval->end);
        REQUIRE(find_intervals(&list, interval->record, &count) && count > 0);
    }
    interval_list_free(&list);
}

static void fuzz_table(const uint8_t *data, size_t size)
{
    struct figure figure = {0};
    struct buffer script = {0};
    if (read_lines(data, size, take_table_line, &figure) && figure.view) {
        write_script(&script, &figure, SVG);
        REQUIRE(!strpbrk(buffer_string(&script), "`@$!"));
    }
    free(script.bytes);
    figure_free(&figure);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_patterns(data, size);
    fuzz_intervals(data, size);
    fuzz_table(data, size);
    return 0;
}
