/* cst-runs(1): runs and distinct squares. */
#include "options/command_line.h"
#include "output/bed_rows.h"
#include "workers/analysis.h"

enum {
    SQUARES = FIRST_OWN_OPTION,
    MIN_PERIOD,
    MAX_PERIOD,
    MIN_LENGTH,
    MIN_EXPONENT,
    CANONICAL
};

enum {
    LONGEST_MOTIF = 1000 /* the periods of all runs may add up to far more than the text */
};

static bool canonical;

static struct {
    uint32_t min_period, max_period, min_length;
    struct decimal min_exponent;
} filter = {.max_period = UINT32_MAX};

static void take_option(struct settings *settings, int id, const char *value)
{
    (void)settings;
    canonical |= id == CANONICAL;
    if (id == MIN_PERIOD)
        filter.min_period = parse_size("--min-period", value, 0);
    if (id == MAX_PERIOD)
        filter.max_period = parse_size("--max-period", value, 1);
    if (id == MIN_LENGTH)
        filter.min_length = parse_size("--min-length", value, 0);
    if (id == MIN_EXPONENT) {
        const char *rest = scan_decimal(value, &filter.min_exponent);
        if (!rest || *rest)
            bad_usage("--min-exponent needs a number such as 2.5, not '%s'", value);
    }
}

static const struct tool tool = {
    .name = "cst-runs",
    .operands = "[FILE]...",
    .purpose = "Print the runs (exact tandem repeats) or the distinct squares of each record.",
    .groups = READS_TEXTS | TAKES_MASK | TAKES_STRANDS | WRITES_BED,
    .options =
        (const struct option_spec[]){
            {SQUARES, "squares", NULL, "print each distinct square instead", .heading = MODE},
            {MIN_PERIOD, "min-period", "N", "only periods (halves) of at least N",
             .heading = SELECTION},
            {MAX_PERIOD, "max-period", "N", "only periods (halves) of at most N",
             .heading = SELECTION},
            {MIN_LENGTH, "min-length", "N", "only lengths of at least N", .heading = SELECTION},
            {MIN_EXPONENT, "min-exponent", "X", "only runs of at least X periods",
             .heading = SELECTION},
            {CANONICAL, "canonical", NULL, "add the motif: the unit's least rotation",
             .heading = OUTPUT, .yields = true},
            {0}},
    .take_option = take_option,
    .examples = "  cst-runs --mask N --min-length 50 genome.fa.gz | bedtools merge -i -\n"
                "  cst-runs --canonical --both-strands --max-period 6 --min-length 12 genome.fa\n"
                "  cst-runs --squares -F tokens -i novel.txt\n"};

static bool is_wanted(const cst_repetition *repetition)
{
    uint32_t length = repetition->end - repetition->start;
    uint32_t period = repetition->period;
    return period >= filter.min_period && period <= filter.max_period &&
           length >= filter.min_length &&
           (!filter.min_exponent.digits ||
            length >= scale_decimal(filter.min_exponent, period, 0, NULL));
}

/* Writes a run or a square, with its motif unless that is NULL. */
static cst_status put_row(struct table *table, const cst_repetition *repetition,
                          const cst_text *motif)
{
    bool is_square = mode_of(table->settings, 0) == SQUARES;
    cst_span span = {repetition->start, repetition->end};
    cst_span whole_motif = {0, repetition->period};
    cst_span shown = {span.start, is_square ? span.end : span.start + repetition->period};
    if (table->settings->bed)
        return put_bed_row(table, &(struct bed_row){span, .is_in_order = true,
                                                    .text = motif ? motif : table->subject->text,
                                                    .shown = motif ? whole_motif : shown});
    begin_row(table, span.start, span.end);
    PUT_NUMBERS(table, repetition->period);
    if (!is_square)
        put_ratio(table, span.end - span.start, repetition->period, 2);
    if (motif)
        put_text(table, motif, whole_motif.start, whole_motif.end);
    else if (canonical)
        put_word(table, ".");
    put_factor(table, shown.start, shown.end);
    return end_row(table);
}

static cst_status put_repetition(void *context, const cst_repetition *repetition)
{
    struct table *table = context;
    if (!is_wanted(repetition))
        return CST_OK;
    if (!canonical || repetition->period > LONGEST_MOTIF)
        return put_row(table, repetition, NULL);
    cst_text *motif;
    cst_status status =
        cst_run_motif(table->subject->text, repetition, table->subject->molecule, &motif);
    if (status == CST_OK)
        status = put_row(table, repetition, motif);
    cst_text_free(motif);
    return status;
}

static cst_status analyse(struct table *table, void *context)
{
    (void)context;
    if (mode_of(table->settings, 0) == SQUARES)
        return cst_squares(table->subject->text, &table->options, put_repetition, table);
    return cst_runs(table->subject->text, &table->options, put_repetition, table);
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&tool, argc, argv);
    bool squares = mode_of(settings, 0) == SQUARES;
    if (filter.min_period > filter.max_period)
        bad_usage("--min-period is above --max-period");
    refuse_with_mode(settings, squares && filter.min_exponent.digits, "--min-exponent");
    refuse_with_mode(settings, squares && canonical, "--canonical");
    if (settings->both_strands && !canonical)
        bad_usage("--both-strands needs --canonical");
    run_analysis(settings,
                 &(struct analysis){.columns = squares     ? "half\tfactor"
                                               : canonical ? "period\texponent\tmotif\tunit"
                                                           : "period\texponent\tunit",
                                    .input.takes_long = true,
                                    .analyse = analyse});
    return 0;
}
