/* cst-mask(1): what all repeats cover together. */
#include "options/command_line.h"
#include "output/rewrite.h"
#include "output/stretch_rows.h"
#include "sinks/guard.h"
#include "workers/copier.h"
#include "workers/sides.h"

struct masking {
    struct record_walk walk; /* each subject gets a copy; under --against it takes all in turn */
    struct sides sides;

    /* For --rewrite. */
    struct fitness fitness;
    struct rereading *rereading; /* these two are NULL unless it is verbatim */
    struct copier *copier;
};

static cst_sharing_rule rule_of(const struct settings *settings, cst_molecule molecule)
{
    cst_repeat_rule repeat = {settings->analysis.min_length, settings->min_count,
                              settings->both_strands ? molecule : CST_NO_NUCLEOTIDES,
                              settings->keep_first, settings->invert};
    return (cst_sharing_rule){sizeof(cst_sharing_rule), repeat,
                              .flags = settings->and_self ? CST_AND_SELF : 0};
}

static cst_status analyse_alone(struct table *table, void *masking)
{
    const struct settings *settings = table->settings;
    const cst_text *text = table->subject->text;
    cst_sharing_rule rule = rule_of(settings, table->subject->molecule);
    rule.min_records = amount_of(settings->min_records, cst_text_records(text));
    rule.min_files = amount_of(settings->min_files, cst_text_files(text));
    struct record_walk walk = ((struct masking *)masking)->walk;
    begin_walk(&walk, table);
    cst_status status = cst_shared_spans(text, &rule, &table->options, walk_to_spans, &walk);
    return status == CST_OK ? end_walk(&walk) : status;
}

static cst_status compare(struct table *table, void *masking)
{
    return compare_batch(&((struct masking *)masking)->sides, table);
}

static cst_status analyse_compared(struct table *table, void *context)
{
    struct masking *masking = context;
    return walk_shared_spans(&masking->sides, &masking->walk, table);
}

static void finish(struct table *table, void *context)
{
    struct masking *masking = context;
    if (masking->copier)
        finish_copier(masking->copier);
    if (table->settings->mode != MODE_REWRITE)
        finish_stretch_walk(table, &masking->walk);
}

/* ---- --rewrite ---- */

static void start_copying(struct sink *sink, void *context)
{
    struct masking *masking = context;
    const struct settings *settings = masking->fitness.settings;
    masking->copier = open_copier(settings->has_reference ? &masking->sides.of_input : settings,
                                  masking->rereading, sink);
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
    masking->walk.writer = verbatim ? &edit_writer : &spelling_writer;
    masking->walk.context = &masking->fitness;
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
    if (settings->min_count == 1 && (!settings->has_reference || settings->and_self))
        bad_usage(
            "--min-count needs a number from 2 up, unless only the reference of --against counts");
    struct masking masking = {0};
    struct analysis analysis = {.input.takes_oversize = true,
                                .analyse = analyse_alone,
                                .finish = finish,
                                .context = &masking};
    if (settings->mode == MODE_REWRITE) {
        plan_rewriting(&masking, &analysis, settings);
    } else {
        analysis.columns = stretch_columns(settings);
        masking.walk = open_stretch_walk(settings);
    }
    if (settings->has_reference) {
        open_sides(&masking.sides, settings, rule_of(settings, CST_DNA_OR_RNA), &analysis);
        analysis.prepare = compare;
        analysis.analyse = analyse_compared;
        settings = &masking.sides.of_input;
    }
    run_analysis(settings, &analysis);
    close_sides(&masking.sides);
    if (masking.rereading)
        rereading_free(masking.rereading);
    return 0;
}
