#include "output/stretch_rows.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <sys/param.h>

#include "buffers/escape.h"
#include "output/bed_rows.h"
#include "output/coverage_rows.h"

/* The context of the writers. Only one thread at a time meets a record in fragments. */
struct stretch_tables {
    /* Of a stretch that goes on in the next fragment. */
    struct buffer shown;
    uint64_t line;

    struct file_tally {
        _Atomic uint64_t length, unmasked, spans, coverage;
    } by_file[]; /* of each input, for --by-file */
};

/* ---- A row for each stretch ---- */

/* Adds a span to the cell `factor` of a stretch that lies in several fragments. */
static cst_status show_span(const struct record_walk *walk, cst_span span)
{
    struct stretch_tables *tables = walk->context;
    const struct settings *settings = walk->table->settings;
    const struct subject *subject = walk->table->subject;
    uint32_t width = settings->bed ? MIN(settings->width, LONGEST_NAME + 1) : settings->width;
    uint64_t done = width == UINT32_MAX ? 0 : walk->overhang;
    unsigned escapes = escapes_for(subject->info);
    if (walk->overhang == 0) {
        tables->shown.size = 0;
        tables->line = line_in_subject(subject, span.start);
        escapes |= ESCAPE_CELL_START;
    } else if (has_tokens(subject->text) && done < width && span.start < span.end) {
        buffer_add_string(&tables->shown, " ");
    }
    return done > width ? CST_OK
                        : add_factor(&tables->shown, subject->text, span.start, span.end,
                                     width - (uint32_t)done, escapes);
}

static cst_status put_stretch(struct record_walk *walk, cst_span span, bool goes_on)
{
    struct stretch_tables *tables = walk->context;
    struct table *table = walk->table;
    bool is_in_fragments = goes_on || walk->overhang > 0;
    cst_status status = is_in_fragments ? show_span(walk, span) : CST_OK;
    if (status != CST_OK || goes_on)
        return status;
    table->overhang = walk->overhang;
    if (table->settings->bed)
        return put_bed_row(table,
                           &(struct bed_row){span, .is_in_order = true,
                                             .cell = is_in_fragments ? tables->shown.bytes : NULL,
                                             .cell_size = tables->shown.size,
                                             .text = table->subject->text, .shown = span});
    begin_row(table, span.start, span.end);
    PUT_NUMBERS(table, walk->overhang + (span.end - span.start));
    if (!is_in_fragments) {
        put_factor(table, span.start, span.end);
        return end_row(table);
    }
    if (table->settings->inputs.line_numbers)
        PUT_NUMBERS(table, tables->line);
    put_cell(table, buffer_string(&tables->shown));
    return end_row(table);
}

/* ---- A row for each input ---- */

static cst_status add_to_file(struct record_walk *walk)
{
    struct stretch_tables *tables = walk->context;
    const struct subject *subject = walk->table->subject;
    struct file_tally *sums =
        &tables->by_file[subject->input + cst_text_file_at(subject->text, walk->fragment.start)];
    cst_status status = count_symbols(walk);
    sums->length += walk->tally.length;
    sums->unmasked += walk->tally.unmasked;
    sums->spans += walk->tally.spans;
    sums->coverage += walk->tally.coverage;
    return status;
}

static void put_file_row(struct table *table, const char *name, const struct file_tally *sums)
{
    name_rows(table, (struct part){name, name});
    buffer_add(&table->out, table->name_cell.bytes, table->name_cell.size);
    PUT_NUMBERS(table, 0, sums->length);
    (void)end_summary_row(
        table, (struct tally){sums->length, sums->unmasked, sums->spans, sums->coverage});
}

/* ---- The choice ---- */

const char *stretch_columns(const struct settings *settings)
{
    bool sums_up = settings->mode == MODE_SUMMARY || settings->mode == MODE_BY_FILE;
    return sums_up ? "stretches\t" COVERAGE_COLUMNS : "length\tfactor";
}

struct record_walk open_stretch_walk(const struct settings *settings)
{
    static const struct record_writer row_writer = {.put_span = put_stretch};
    static const struct record_writer file_writer = {.end_record = add_to_file};
    size_t tallies_size = count_inputs(&settings->inputs) * sizeof(struct file_tally);
    const struct record_writer *writer = settings->mode == MODE_BY_FILE   ? &file_writer
                                         : settings->mode == MODE_SUMMARY ? &summary_writer
                                                                          : &row_writer;
    return (struct record_walk){
        writer, .context = allocated(calloc(1, sizeof(struct stretch_tables) + tallies_size))};
}

void finish_stretch_walk(struct table *table, void *walk)
{
    struct stretch_tables *tables = ((struct record_walk *)walk)->context;
    const struct inputs *inputs = &table->settings->inputs;
    for (size_t i = 0; table->settings->mode == MODE_BY_FILE && i < count_inputs(inputs); i++)
        put_file_row(table, inputs->string ? STRING_NAME : input_name(inputs->files[i]),
                     &tables->by_file[i]);
    free(tables->shown.bytes);
    free(tables);
}
