/* cst-mask(1): what all repeats cover together. */
#include <stdatomic.h>
#include <stdio.h>

#include "options/command_line.h"
#include "output/bed_rows.h"
#include "output/coverage_rows.h"
#include "output/destination.h"
#include "output/rewrite.h"
#include "workers/analysis.h"

enum {
    SUMMARY = FIRST_OWN_OPTION,
    REWRITE,
    MIN_LENGTH,
    MIN_COUNT,
    KEEP_FIRST,
    INVERT
};

static cst_repeat_rule rule;
static enum change change; /* of --rewrite */
static const char *change_name;

static enum change parse_change(const char *name)
{
    if (strcmp(name, "soft") == 0)
        return TO_LOWER_CASE;
    if (strcmp(name, "hard") == 0)
        return TO_N;
    if (strcmp(name, "cut") != 0)
        bad_usage("--rewrite needs soft, hard or cut, not '%s'", name);
    return LEFT_OUT;
}

static void take_option(struct settings *settings, int id, const char *value)
{
    rule.keep_first |= id == KEEP_FIRST;
    rule.invert |= id == INVERT;
    if (id == MIN_LENGTH)
        rule.length = parse_size("--min-length", value, 1);
    if (id == MIN_COUNT)
        rule.min_count = parse_size("--min-count", value, 2);
    if (id == REWRITE) {
        change = parse_change(value);
        change_name = value;
        settings->may_replace_input = true;
    }
}

static const struct tool tool = {
    .name = "cst-mask",
    .operands = "--min-length L [FILE]...",
    .purpose = "Print the stretches that exact repeats cover, or mask them or cut them out.",
    .groups = READS_TEXTS | TAKES_MASK | TAKES_JOIN | TAKES_STRANDS | WRITES_BED,
    .options =
        (const struct option_spec[]){
            {SUMMARY, "summary", NULL, "the repeated share of each record", .heading = MODE},
            {REWRITE, "rewrite", "HOW", "the text with the stretches soft, hard or cut",
             .heading = MODE},
            {MIN_LENGTH, "min-length", "L", "repeats of at least L symbols (required)",
             .heading = SELECTION},
            {MIN_COUNT, "min-count", "C", "that occur at least C times (default 2)",
             .heading = SELECTION},
            {KEEP_FIRST, "keep-first", NULL, "spare the first occurrence of each",
             .heading = SELECTION},
            {INVERT, "invert", NULL, "the stretches that are not repeated", .heading = SELECTION},
            {0}},
    .take_option = take_option,
    .examples = "  cst-mask --join --mask N --both-strands --min-length 24 --min-count 10 \\\n"
                "    --rewrite soft genome.fa.gz > masked.fa\n"
                "  cst-mask --join --mask N --both-strands --min-length 100 --invert --bed \\\n"
                "    genome.fa.gz > unique.bed\n"
                "  cst-mask -F lines --join --min-length 100 --keep-first --rewrite cut \\\n"
                "    corpus.txt.zst > deduplicated.txt\n"};

/* ---- What --rewrite asks of the input ---- */

/* Returns why a record cannot be rewritten as asked, with what to do; or NULL. */
static const char *fault_of(const cst_record *record)
{
    bool is_sequence = record->format == CST_FORMAT_FASTA || record->format == CST_FORMAT_FASTQ;
    if (record->format == CST_FORMAT_TOKENS)
        return "is tokens, which have lost their spaces; use --format text and --rewrite cut";
    if (is_sequence && change == LEFT_OUT)
        return "is a sequence; use --rewrite soft or hard, or --format lines to cut";
    if (!is_sequence && change != LEFT_OUT && record->is_empty)
        return "is empty, and so no FASTA or FASTQ; leave it out, or use --format fasta";
    if (!is_sequence && change != LEFT_OUT)
        return "is not FASTA or FASTQ; use --rewrite cut, or --format fasta for a bare sequence";
    if (record->is_folded && change == LEFT_OUT)
        return "is from an index whose case was folded; give the text itself";
    if (record->header && strlen(record->header) < record->header_size)
        return "has a NUL in its header; remove it";
    bool keeps_form =
        record->format != CST_FORMAT_FASTQ && !record->is_from_index && !record->is_converted;
    if (output_replaces_input() && !keeps_form)
        return "is FASTQ, compressed, indexed or not UTF-8, and the output would replace it with "
               "plain text; choose another file";
    return NULL;
}

static void check_record(const cst_record *record, const char *file, char *message)
{
    const char *fault = fault_of(record);
    if (fault)
        (void)snprintf(message, MESSAGE_SIZE, "%s: --rewrite %s: record '%.100s' %s", file,
                       change_name, record->name, fault);
}

/*
 * The number, from 1, of the first record that --rewrite hard gives X. A collection counts as one.
 */
static _Atomic uint64_t first_protein = UINT64_MAX;

static void watch_for_protein(void *context, const cst_text *text, const struct part *part,
                              char *message)
{
    uint64_t *records = context;
    if (part->offset > 0 || first_protein != UINT64_MAX)
        return;
    ++*records;
    cst_molecule molecule;
    cst_status status = cst_text_molecule(text, &molecule);
    if (status != CST_OK)
        (void)snprintf(message, MESSAGE_SIZE, "%s: %s; %s", part->file, cst_status_message(status),
                       remedy_for(status));
    if (status != CST_OK || molecule != CST_NO_NUCLEOTIDES)
        return;
    first_protein = *records;
    if (*records > 1 || cst_text_guess_molecule(text) != CST_NO_NUCLEOTIDES)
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
    cst_repeat_rule own = rule;
    own.both_strands =
        table->settings->both_strands ? table->subject->molecule : CST_NO_NUCLEOTIDES;
    return cst_repeated_spans(table->subject->text, own, &table->options, visit, context);
}

static cst_status put_summary(struct table *table)
{
    struct coverage_rows rows = {.table = table};
    cst_status status = visit_stretches(table, count_stretch, &rows);
    return status == CST_OK ? finish_coverage_rows(&rows) : status;
}

static cst_status put_records(struct table *table)
{
    bool is_protein = table->subject->record_number >= first_protein;
    struct rewriter rewriter = {table, .change = is_protein ? TO_X : change};
    cst_status status = visit_stretches(table, rewrite_span, &rewriter);
    return status == CST_OK ? finish_rewriting(&rewriter) : status;
}

static cst_status analyse(struct table *table, void *context)
{
    (void)context;
    switch (table->settings->mode) {
    case SUMMARY:
        return put_summary(table);
    case REWRITE:
        return put_records(table);
    default:
        return visit_stretches(table, put_stretch, table);
    }
}

static void check_combination(const struct settings *settings)
{
    if (rule.length == 0)
        bad_usage("--min-length is missing; try 24 or 100 for DNA, and 50 or 100 for prose");
    refuse_with_mode(settings, settings->mode && settings->bed, "--bed");
    if (settings->mode != REWRITE)
        return;
    refuse_with_mode(settings, settings->with_filename, "--with-filename");
    refuse_with_mode(settings, settings->no_header, "--no-header");
    refuse_with_mode(settings, settings->has_width, "--width");
    refuse_together(settings->has_windows, "--rewrite", "regions");
    refuse_together(change == LEFT_OUT && settings->reading.letter_case == CST_CASE_FOLD,
                    "--rewrite cut", "--ignore-case");
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&tool, argc, argv);
    check_combination(settings);
    uint64_t records = 0;
    struct analysis analysis = {
        .columns = settings->mode == SUMMARY ? "stretches\t" COVERAGE_COLUMNS : "length\tfactor",
        .input.takes_long = true,
        .analyse = analyse};
    if (settings->mode == REWRITE) {
        analysis.columns = NULL;
        analysis.input.keeps_headers = change != LEFT_OUT;
        analysis.input.check_record = check_record;
        analysis.input.see_record = change == TO_N ? watch_for_protein : NULL;
        analysis.input.context = &records;
    }
    run_analysis(settings, &analysis);
    return 0;
}
