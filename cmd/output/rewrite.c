#include "output/rewrite.h"

#include <sys/param.h>

enum {
    LINE_LENGTH = 60,
    SYMBOLS_AT_ONCE = 4096,
    MOST_BYTES_A_SYMBOL = 4
};

struct rewriter *begin_rewriting(const struct record_walk *walk)
{
    struct rewriter *rewriter = walk->context;
    rewriter->change = change_for(rewriter->fitness, walk->table->subject->record_number);
    rewriter->column = 0;
    return rewriter;
}

static void put_string(struct table *table, const char *string)
{
    (void)put_bytes(table, string, strlen(string));
}

static void begin_record(struct record_walk *walk)
{
    if (begin_rewriting(walk)->change == CST_CUT)
        return;
    put_string(walk->table, ">");
    put_string(walk->table, header_of_record(walk->table->subject, walk->record));
    put_string(walk->table, "\n");
}

static void change_letters(char *letters, size_t count, cst_change change)
{
    if (change == CST_TO_N || change == CST_TO_X)
        memset(letters, change == CST_TO_N ? 'N' : 'X', count);
    for (size_t i = 0; change == CST_TO_LOWER_CASE && i < count; i++)
        if (letters[i] >= 'A' && letters[i] <= 'Z')
            letters[i] = (char)(letters[i] - 'A' + 'a');
}

static void put_in_lines(struct table *table, uint32_t *column, const char *letters, size_t count)
{
    for (size_t at = 0; at < count;) {
        uint32_t size = (uint32_t)MIN(count - at, LINE_LENGTH - *column);
        if (*column == 0 && (letters[at] == '#' || letters[at] == ';'))
            put_string(table, " "); /* or the line would be read as a comment */
        (void)put_bytes(table, letters + at, size);
        at += size;
        *column = (*column + size) % LINE_LENGTH;
        if (*column == 0)
            put_string(table, "\n");
    }
}

/* Writes the current fragment up to `end`. */
static cst_status put_symbols(const struct record_walk *walk, uint32_t end, cst_change change)
{
    struct rewriter *rewriter = walk->context;
    uint32_t from = walk->fragment.start + rewriter->done;
    rewriter->done = end - walk->fragment.start;
    while (from < end && change != CST_CUT) {
        char bytes[SYMBOLS_AT_ONCE * MOST_BYTES_A_SYMBOL];
        size_t size = sizeof bytes;
        uint32_t to = from + MIN(end - from, SYMBOLS_AT_ONCE);
        cst_status status = cst_text_spell(walk->table->subject->text, from, to, bytes, &size);
        if (status != CST_OK || size > sizeof bytes) /* only a forged index has longer symbols */
            return CST_BAD_INDEX;
        change_letters(bytes, size, change);
        if (rewriter->change == CST_CUT)
            (void)put_bytes(walk->table, bytes, size);
        else
            put_in_lines(walk->table, &rewriter->column, bytes, size);
        from = to;
    }
    return CST_OK;
}

static cst_status put_span(struct record_walk *walk, cst_span span, bool goes_on)
{
    (void)goes_on;
    const struct rewriter *rewriter = walk->context;
    cst_status status = put_symbols(walk, span.start, CST_UNCHANGED);
    return status == CST_OK ? put_symbols(walk, span.end, rewriter->change) : status;
}

static cst_status end_fragment(struct record_walk *walk)
{
    struct rewriter *rewriter = walk->context;
    cst_status status = put_symbols(walk, walk->fragment.end, CST_UNCHANGED);
    rewriter->done = 0;
    return status;
}

static cst_status end_record(struct record_walk *walk)
{
    const struct rewriter *rewriter = walk->context;
    bool is_raw = walk->table->subject->info.format == CST_FORMAT_RAW;
    if (rewriter->change == CST_CUT ? !is_raw : rewriter->column > 0)
        put_string(walk->table, "\n");
    return CST_OK;
}

const struct record_writer spelling_writer = {begin_record, put_span, end_fragment, end_record};
