/* cst-mask(1): what all repeats cover together. */
#include "options/command_line.h"
#include "output/bed_rows.h"
#include "output/coverage_rows.h"
#include "output/rewrite.h"
#include "workers/analysis.h"

/* What --rewrite learns from the output and the records. */
struct rewriting {
    enum rewrite how;
    bool replaces_input;
    uint64_t records;               /* seen so far; a collection counts as one */
    _Atomic uint64_t first_protein; /* the number, from 1, of the first that `hard` gives X */
};

/* ---- What --rewrite asks of the input ---- */

static void see_output(const struct sink *sink, void *context)
{
    struct rewriting *rewriting = context;
    rewriting->replaces_input = sink->replaces_input;
}

/* Returns why a record cannot be rewritten as asked, with what to do; or NULL. */
static const char *fault_of(const struct rewriting *rewriting, const cst_record *record)
{
    bool cuts = rewriting->how == REWRITE_CUT;
    bool is_sequence = record->format == CST_FORMAT_FASTA || record->format == CST_FORMAT_FASTQ;
    if (record->format == CST_FORMAT_TOKENS)
        return "is tokens, which have lost their spaces; use --format text and --rewrite cut";
    if (is_sequence && cuts)
        return "is a sequence; use --rewrite soft or hard, or --format lines to cut";
    if (!is_sequence && !cuts && record->is_empty)
        return "is empty, and so no FASTA or FASTQ; leave it out, or use --format fasta";
    if (!is_sequence && !cuts)
        return "is not FASTA or FASTQ; use --rewrite cut, or --format fasta for a bare sequence";
    if (record->is_folded && cuts)
        return "is from an index whose case was folded; give the text itself";
    if (record->header && strlen(record->header) < record->header_size)
        return "has a NUL in its header; remove it";
    bool keeps_form =
        record->format != CST_FORMAT_FASTQ && !record->is_from_index && !record->is_converted;
    if (rewriting->replaces_input && !keeps_form)
        return "is FASTQ, compressed, indexed or not UTF-8, and the output would replace it with "
               "plain text; choose another file";
    return NULL;
}

static void check_record(void *context, const cst_record *record, const char *file,
                         struct message *message)
{
    const struct rewriting *rewriting = context;
    const char *fault = fault_of(rewriting, record);
    if (fault)
        set_message(message, "%s: --rewrite %s: record '%.100s' %s", file,
                    rewrite_names[rewriting->how], record->name, fault);
}

static void watch_for_protein(void *context, const cst_text *text, const struct part *part,
                              struct message *message)
{
    struct rewriting *rewriting = context;
    if (part->offset > 0 || rewriting->first_protein != UINT64_MAX)
        return;
    rewriting->records++;
    cst_molecule molecule;
    cst_status status = cst_text_molecule(text, &molecule);
    if (status != CST_OK)
        set_message(message, "%s: %s; %s", part->file, cst_status_message(status),
                    remedy_for(status));
    if (status != CST_OK || molecule != CST_NO_NUCLEOTIDES)
        return;
    rewriting->first_protein = rewriting->records;
    if (rewriting->records > 1 || cst_text_guess_molecule(text) != CST_NO_NUCLEOTIDES)
        WARN_ONCE("%s: from record '%.100s' on, stretches become X, as it has a letter of protein; "
                  "if E, F, I, L, P and Q are strays, mask them",
                  part->file, part->name);
}

/* ---- The output ---- */

static cst_status put_stretch(void *context, const cst_span *span)
{
    struct table *table = context;
    if (table->settings->bed)
        return put_bed_row(table, &(struct bed_row){*span, .is_in_order = true,
                                                    .text = table->subject->text, .shown = *span});
    begin_row(table, span->start, span->end);
    PUT_NUMBERS(table, span->end - span->start);
    put_factor(table, span->start, span->end);
    return end_row(table);
}

static cst_status count_stretch(void *rows, const cst_span *span)
{
    return count_span(rows, *span, false);
}

static cst_status visit_stretches(const struct table *table, cst_span_visitor *visit, void *context)
{
    const struct settings *settings = table->settings;
    cst_repeat_rule rule = {settings->analysis.min_length, settings->min_count,
                            settings->both_strands ? table->subject->molecule : CST_NO_NUCLEOTIDES,
                            settings->keep_first, settings->invert};
    return cst_repeated_spans(table->subject->text, rule, &table->options, visit, context);
}

static cst_status put_summary(struct table *table)
{
    struct coverage_rows rows = open_coverage_rows(table);
    cst_status status = visit_stretches(table, count_stretch, &rows);
    return status == CST_OK ? finish_coverage_rows(&rows) : status;
}

static cst_status put_records(struct table *table, const struct rewriting *rewriting)
{
    static const enum change changes[] = {
        [REWRITE_SOFT] = TO_LOWER_CASE, [REWRITE_HARD] = TO_N, [REWRITE_CUT] = LEFT_OUT};
    bool is_protein = table->subject->record_number >= rewriting->first_protein;
    struct rewriter rewriter = open_rewriter(table, is_protein ? TO_X : changes[rewriting->how]);
    cst_status status = visit_stretches(table, rewrite_span, &rewriter);
    return status == CST_OK ? finish_rewriting(&rewriter) : status;
}

static cst_status analyse(struct table *table, void *context)
{
    switch (table->settings->mode) {
    case MODE_SUMMARY:
        return put_summary(table);
    case MODE_REWRITE:
        return put_records(table, context);
    default:
        return visit_stretches(table, put_stretch, table);
    }
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&cst_mask_tool, argc, argv);
    struct rewriting rewriting = {settings->rewrite, .first_protein = UINT64_MAX};
    struct analysis analysis = {.columns = settings->mode == MODE_SUMMARY
                                               ? "stretches\t" COVERAGE_COLUMNS
                                               : "length\tfactor",
                                .input.takes_oversize = true,
                                .analyse = analyse};
    if (settings->mode == MODE_REWRITE) {
        analysis.columns = NULL;
        analysis.input.keeps_headers = settings->rewrite != REWRITE_CUT;
        analysis.input.check_record = check_record;
        analysis.input.see_record = settings->rewrite == REWRITE_HARD ? watch_for_protein : NULL;
        analysis.start = see_output;
        analysis.context = &rewriting;
    }
    run_analysis(settings, &analysis);
    return 0;
}
