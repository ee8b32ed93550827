/* cst-mask(1): what all repeats cover together. */
#include "options/command_line.h"
#include "output/edits.h"
#include "output/stretch_rows.h"
#include "sinks/guard.h"
#include "workers/analysis.h"
#include "workers/copier.h"

struct masking {
    const struct record_writer *writer;
    struct stretch_tables tables;

    /* For --rewrite. */
    struct fitness fitness;
    struct rereading *rereading; /* these two are NULL unless it is verbatim */
    struct copier *copier;
};

static cst_status analyse(struct table *table, void *context)
{
    struct masking *masking = context;
    const struct settings *settings = table->settings;
    struct rewriter rewriter = {.fitness = &masking->fitness};
    struct record_walk walk = {.writer = masking->writer, .context = &masking->tables};
    if (settings->mode == MODE_REWRITE)
        walk.context = &rewriter;
    cst_repeat_rule rule = {settings->analysis.min_length, settings->min_count,
                            settings->both_strands ? table->subject->molecule : CST_NO_NUCLEOTIDES,
                            settings->keep_first, settings->invert};
    begin_walk(&walk, table);
    cst_status status =
        cst_repeated_spans(table->subject->text, rule, &table->options, walk_to_span, &walk);
    return status == CST_OK ? end_walk(&walk) : status;
}

static void finish(struct table *table, void *context)
{
    struct masking *masking = context;
    if (masking->copier)
        finish_copier(masking->copier);
    finish_stretch_tables(table, &masking->tables);
}

/* ---- --rewrite ---- */

static void start_copying(struct sink *sink, void *context)
{
    struct masking *masking = context;
    masking->copier = open_copier(masking->fitness.settings, masking->rereading, sink);
}

static void copy_edited(void *masking, const void *edits, size_t size)
{
    copy_records(((struct masking *)masking)->copier, edits, size);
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

static void plan_rewriting(struct masking *masking, struct analysis *analysis,
                           const struct settings *settings)
{
    bool verbatim = is_verbatim(settings);
    check_usage(settings, verbatim);
    analysis->input = open_fitness(&masking->fitness, settings, verbatim);
    masking->writer = verbatim ? &edit_writer : &spelling_writer;
    if (!verbatim)
        return;
    masking->rereading = open_rereading(&settings->inputs);
    analysis->input.rereading = masking->rereading;
    analysis->start = start_copying;
    analysis->take_rows = copy_edited;
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&cst_mask_tool, argc, argv);
    struct masking masking = {0};
    struct analysis analysis = {
        .input.takes_oversize = true, .analyse = analyse, .finish = finish, .context = &masking};
    if (settings->mode == MODE_REWRITE) {
        plan_rewriting(&masking, &analysis, settings);
    } else {
        analysis.columns = stretch_columns(settings);
        masking.writer = open_stretch_tables(&masking.tables, settings);
    }
    run_analysis(settings, &analysis);
    if (masking.rereading)
        rereading_free(masking.rereading);
    return 0;
}
