#include "output/edits.h"

static struct edit_row *current_edit(const struct editor *editor)
{
    return (struct edit_row *)(editor->table->out.bytes + editor->row);
}

static void begin_edit(struct editor *editor)
{
    cst_span span = span_of_record(editor->table->subject, editor->record);
    editor->row = editor->table->out.size;
    editor->coverage = 0;
    buffer_add(&editor->table->out, &(struct edit_row){editor->change, span.end - span.start, 0},
               sizeof(struct edit_row));
}

struct editor open_editor(struct table *table, cst_change change)
{
    struct editor editor = {.table = table, .change = change};
    begin_edit(&editor);
    return editor;
}

/* Decides whether `drop` or `keep` leaves the current record out. */
static cst_status judge_record(const struct editor *editor)
{
    const struct settings *settings = editor->table->settings;
    const struct subject *subject = editor->table->subject;
    uint32_t unmasked = 0;
    cst_status status = CST_OK;
    if (editor->coverage > 0)
        status = count_unmasked(subject, span_of_record(subject, editor->record), &unmasked);
    bool is_repeated = editor->coverage > 0 &&
                       editor->coverage >= scale_decimal(settings->min_fraction, unmasked, 0, NULL);
    if (is_repeated == (settings->rewrite == REWRITE_KEEP))
        current_edit(editor)->change = CST_UNCHANGED;
    return status;
}

static cst_status end_edit(struct editor *editor)
{
    cst_status status = editor->change == CST_DROP ? judge_record(editor) : CST_OK;
    editor->record++;
    if (editor->record < cst_text_records(editor->table->subject->text))
        begin_edit(editor);
    return status;
}

cst_status edit_span(void *context, const cst_span *span)
{
    struct editor *editor = context;
    const struct subject *subject = editor->table->subject;
    cst_status status = CST_OK;
    while (status == CST_OK && span->start > span_of_record(subject, editor->record).end)
        status = end_edit(editor);
    editor->coverage += span->end - span->start;
    if (status != CST_OK || editor->change == CST_DROP)
        return status;
    uint32_t offset = span_of_record(subject, editor->record).start;
    buffer_add(&editor->table->out, &(cst_span){span->start - offset, span->end - offset},
               sizeof(cst_span));
    current_edit(editor)->count++;
    return CST_OK;
}

cst_status finish_edits(struct editor *editor)
{
    struct table *table = editor->table;
    cst_status status = CST_OK;
    while (status == CST_OK && editor->record < cst_text_records(table->subject->text))
        status = end_edit(editor);
    if (status == CST_OK)
        table->row_start = table->out.size;
    return status;
}
