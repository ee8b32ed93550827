/* cst-runs(1): runs and distinct squares. */
#include "options/command_line.h"
#include "workers/analysis.h"

enum {
    SQUARES = FIRST_OWN_OPTION,
    MIN_PERIOD,
    MAX_PERIOD,
    MIN_LENGTH,
    MIN_EXPONENT
};

static struct {
    uint32_t min_period, max_period, min_length;
    struct decimal min_exponent;
} filter = {.max_period = UINT32_MAX};

static void take_option(struct settings *settings, int id, const char *value)
{
    (void)settings;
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
    .groups = READS_TEXTS | TAKES_MASK,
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
            {0}},
    .take_option = take_option,
    .examples = "  cst-runs --mask N --min-length 50 genome.fa.gz | bedtools merge -i -\n"
                "  cst-runs --min-period 2 --max-period 6 --min-exponent 10 genome.fa.gz\n"
                "  cst-runs --squares -F tokens -i novel.txt\n"};

static bool passes_filter(const cst_repetition *repetition)
{
    uint32_t length = repetition->end - repetition->start, period = repetition->period;
    return period >= filter.min_period && period <= filter.max_period &&
           length >= filter.min_length &&
           (!filter.min_exponent.digits ||
            length >= scale_decimal(filter.min_exponent, period, 0, NULL));
}

static cst_status put_repetition(void *context, const cst_repetition *repetition)
{
    struct table *table = context;
    if (!passes_filter(repetition))
        return CST_OK;
    begin_row(table, repetition->start, repetition->end);
    PUT_NUMBERS(table, repetition->period);
    if (mode_of(table->settings, 0) == SQUARES) {
        put_factor(table, repetition->start, repetition->end);
    } else {
        put_ratio(table, repetition->end - repetition->start, repetition->period, 2);
        put_factor(table, repetition->start, repetition->start + repetition->period);
    }
    return end_row(table);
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
    run_analysis(settings,
                 &(struct analysis){.columns = squares ? "half\tfactor" : "period\texponent\tunit",
                                    .takes_long = true,
                                    .analyse = analyse});
    return 0;
}
