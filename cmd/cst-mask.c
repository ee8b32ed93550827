/* cst-mask(1): what all repeats cover together. */
#include "options/command_line.h"
#include "output/bed_rows.h"
#include "output/coverage_rows.h"
#include "output/edits.h"
#include "output/rewrite.h"
#include "sinks/guard.h"
#include "sources/fitness.h"
#include "workers/analysis.h"
#include "workers/copier.h"

struct rewriting {
    struct fitness fitness;
    struct rereading *rereading; /* these two are NULL unless it is verbatim */
    struct copier *copier;
};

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

static cst_status put_records(struct table *table, cst_change change)
{
    struct rewriter rewriter = open_rewriter(table, change);
    cst_status status = visit_stretches(table, rewrite_span, &rewriter);
    return status == CST_OK ? finish_rewriting(&rewriter) : status;
}

static cst_status put_edits(struct table *table, cst_change change)
{
    struct editor editor = open_editor(table, change);
    cst_status status = visit_stretches(table, edit_span, &editor);
    return status == CST_OK ? finish_edits(&editor) : status;
}

static cst_status analyse(struct table *table, void *context)
{
    const struct rewriting *rewriting = context;
    if (table->settings->mode == MODE_SUMMARY)
        return put_summary(table);
    if (table->settings->mode != MODE_REWRITE)
        return visit_stretches(table, put_stretch, table);
    cst_change change = change_for(&rewriting->fitness, table->subject->record_number);
    return rewriting->copier ? put_edits(table, change) : put_records(table, change);
}

/* ---- --rewrite ---- */

static void start_copying(struct sink *sink, void *context)
{
    struct rewriting *rewriting = context;
    rewriting->copier = open_copier(rewriting->fitness.settings, rewriting->rereading, sink);
}

static void copy_edited(void *rewriting, const void *edits, size_t size)
{
    copy_records(((struct rewriting *)rewriting)->copier, edits, size);
}

static void finish_copying(struct table *table, void *rewriting)
{
    (void)table;
    finish_copier(((struct rewriting *)rewriting)->copier);
}

static bool is_verbatim(const struct settings *settings)
{
    return needs_own_bytes(settings->inputs.reading.format) || settings->inputs.words ||
           settings->verbatim || settings->output_dir || settings->rewrite == REWRITE_DROP ||
           settings->rewrite == REWRITE_KEEP || rewrites_in_place(settings);
}

static void check_usage(const struct settings *settings, bool verbatim)
{
    const struct inputs *inputs = &settings->inputs;
    if (settings->rewrite == REWRITE_CUT && inputs->reading.letter_case == CST_CASE_FOLD &&
        !verbatim)
        bad_usage("--rewrite cut with --ignore-case needs --verbatim");
    if (verbatim && settings->shard)
        bad_usage("--shard does not go with a verbatim --rewrite, as that of words, jsonl, u16 and "
                  "u32 is; give each job its own files");
    for (size_t i = 0; settings->output_dir && i < inputs->file_count; i++)
        if (strcmp(inputs->files[i], "-") == 0)
            bad_usage("--output-dir needs files, and takes no standard input");
}

static void rewrite(const struct settings *settings)
{
    bool verbatim = is_verbatim(settings);
    check_usage(settings, verbatim);
    struct rewriting rewriting = {0};
    struct analysis analysis = {.input = open_fitness(&rewriting.fitness, settings, verbatim),
                                .analyse = analyse,
                                .context = &rewriting};
    if (verbatim) {
        rewriting.rereading = open_rereading(&settings->inputs);
        analysis.input.rereading = rewriting.rereading;
        analysis.start = start_copying;
        analysis.take_rows = copy_edited;
        analysis.finish = finish_copying;
    }
    run_analysis(settings, &analysis);
    if (verbatim)
        rereading_free(rewriting.rereading);
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&cst_mask_tool, argc, argv);
    const char *columns =
        settings->mode == MODE_SUMMARY ? "stretches\t" COVERAGE_COLUMNS : "length\tfactor";
    if (settings->mode == MODE_REWRITE)
        rewrite(settings);
    else
        run_analysis(settings,
                     &(struct analysis){columns, .input.takes_oversize = true, .analyse = analyse});
    return 0;
}
