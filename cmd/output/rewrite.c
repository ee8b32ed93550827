#include "output/rewrite.h"

#include <sys/param.h>

enum {
    LINE_LENGTH = 60,
    SYMBOLS_AT_ONCE = 4096,
    MOST_BYTES_A_SYMBOL = 4
};

struct rewriter open_rewriter(struct table *table, cst_change change)
{
    return (struct rewriter){.table = table, .change = change};
}

static bool writes_fasta(const struct rewriter *rewriter)
{
    return rewriter->change != CST_CUT;
}

static void put_string(struct rewriter *rewriter, const char *string)
{
    (void)put_bytes(rewriter->table, string, strlen(string));
}

static void begin_record(struct rewriter *rewriter)
{
    const struct subject *subject = rewriter->table->subject;
    rewriter->has_begun_record = true;
    rewriter->done = span_of_record(subject, rewriter->record).start;
    if (!writes_fasta(rewriter))
        return;
    put_string(rewriter, ">");
    put_string(rewriter, header_of_record(subject, rewriter->record));
    put_string(rewriter, "\n");
}

static void end_record(struct rewriter *rewriter)
{
    bool is_raw = rewriter->table->subject->info.format == CST_FORMAT_RAW;
    if (writes_fasta(rewriter) ? rewriter->column > 0 : !is_raw)
        put_string(rewriter, "\n");
    *rewriter =
        (struct rewriter){rewriter->table, rewriter->change, .record = rewriter->record + 1};
}

static void change_letters(char *letters, size_t count, cst_change change)
{
    if (change == CST_TO_N || change == CST_TO_X)
        memset(letters, change == CST_TO_N ? 'N' : 'X', count);
    for (size_t i = 0; change == CST_TO_LOWER_CASE && i < count; i++)
        if (letters[i] >= 'A' && letters[i] <= 'Z')
            letters[i] = (char)(letters[i] - 'A' + 'a');
}

static void put_in_lines(struct rewriter *rewriter, const char *letters, size_t count)
{
    for (size_t at = 0; at < count;) {
        uint32_t size = (uint32_t)MIN(count - at, LINE_LENGTH - rewriter->column);
        if (rewriter->column == 0 && (letters[at] == '#' || letters[at] == ';'))
            put_string(rewriter, " "); /* or the line would be read as a comment */
        (void)put_bytes(rewriter->table, letters + at, size);
        at += size;
        rewriter->column = (rewriter->column + size) % LINE_LENGTH;
        if (rewriter->column == 0)
            put_string(rewriter, "\n");
    }
}

/* Writes the current record up to `end`. */
static cst_status put_symbols(struct rewriter *rewriter, uint32_t end, cst_change change)
{
    if (change == CST_CUT)
        rewriter->done = end;
    while (rewriter->done < end) {
        char bytes[SYMBOLS_AT_ONCE * MOST_BYTES_A_SYMBOL];
        size_t size = sizeof bytes;
        uint32_t from = rewriter->done;
        rewriter->done += MIN(end - from, SYMBOLS_AT_ONCE);
        cst_status status =
            cst_text_spell(rewriter->table->subject->text, from, rewriter->done, bytes, &size);
        if (status != CST_OK || size > sizeof bytes) /* only a forged index has longer symbols */
            return CST_BAD_INDEX;
        change_letters(bytes, size, change);
        if (writes_fasta(rewriter))
            put_in_lines(rewriter, bytes, size);
        else
            (void)put_bytes(rewriter->table, bytes, size);
    }
    return CST_OK;
}

/* Writes all up to a position as it is, and leaves the record that has that position open. */
static cst_status put_unchanged(struct rewriter *rewriter, uint32_t end)
{
    for (;;) {
        uint32_t record_end = span_of_record(rewriter->table->subject, rewriter->record).end;
        if (!rewriter->has_begun_record)
            begin_record(rewriter);
        cst_status status = put_symbols(rewriter, MIN(end, record_end), CST_UNCHANGED);
        if (status != CST_OK || end <= record_end)
            return status;
        end_record(rewriter);
    }
}

cst_status rewrite_span(void *context, const cst_span *span)
{
    struct rewriter *rewriter = context;
    cst_status status = put_unchanged(rewriter, span->start);
    return status == CST_OK ? put_symbols(rewriter, span->end, rewriter->change) : status;
}

cst_status finish_rewriting(struct rewriter *rewriter)
{
    cst_status status = put_unchanged(rewriter, rewriter->table->subject->info.length);
    if (status == CST_OK)
        end_record(rewriter);
    return status;
}
