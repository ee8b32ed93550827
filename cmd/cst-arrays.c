/* cst-arrays(1): tandem arrays whose copies differ. */
#include <stdio.h>

#include "options/command_line.h"
#include "output/bed_rows.h"
#include "output/coverage_rows.h"
#include "workers/analysis.h"

enum {
    SUMMARY = FIRST_OWN_OPTION,
    MIN_LENGTH,
    MIN_PERIOD,
    MAX_PERIOD
};

static cst_array_rule rule = {.max_period = CST_ARRAY_MAX_PERIOD};

static void take_option(struct settings *settings, int id, const char *value)
{
    (void)settings;
    if (id == MIN_LENGTH) {
        uint32_t length = parse_size("--min-length", value, 0);
        rule.min_length = length > 0 ? length : 1; /* to the library, 0 is the default */
    }
    if (id == MIN_PERIOD)
        rule.min_period = parse_size("--min-period", value, 0);
    if (id == MAX_PERIOD)
        rule.max_period = parse_size("--max-period", value, 1);
    if (id == 'k')
        rule.word_length = parse_size("--word-length", value, 1);
}

static const struct tool tool = {
    .name = "cst-arrays",
    .operands = "[FILE]...",
    .purpose = "Print the tandem arrays of each record, such as satellites, whose copies may\n"
               "differ: each with its period, its monomer and a typical unit.",
    .groups = READS_TEXTS | TAKES_MASK | WRITES_BED,
    .options =
        (const struct option_spec[]){
            {SUMMARY, "summary", NULL, "the share of each record that is in arrays",
             .heading = MODE},
            {MIN_LENGTH, "min-length", "N", "only arrays of at least N (default 500)",
             .heading = SELECTION},
            {MIN_PERIOD, "min-period", "N", "only periods of at least N", .heading = SELECTION},
            {MAX_PERIOD, "max-period", "N", "seek periods up to N (default 100k)",
             .heading = SELECTION},
            {'k', "word-length", "K", "of the exact words (default 12 for DNA)",
             .heading = SELECTION},
            {0}},
    .take_option = take_option,
    .examples = "  cst-arrays --min-length 10k genome.fa.gz\n"
                "  cst-arrays genome.fa.gz | cst-plot -o arrays.png\n"
                "  cst-arrays --bed genome.fa.gz | bgzip > arrays.bed.gz\n"};

static cst_status put_bed_array(struct table *table, const cst_array *array)
{
    char name[2 * MAX_DIGITS];
    int size = array->monomer == array->period
                   ? snprintf(name, sizeof name, "%u", array->period)
                   : snprintf(name, sizeof name, "%u/%u", array->monomer, array->period);
    return put_bed_row(table, &(struct bed_row){{array->start, array->end},
                                                .matched = array->matched,
                                                .is_in_order = true,
                                                .cell = name,
                                                .cell_size = (size_t)size});
}

static cst_status put_array(void *context, const cst_array *array)
{
    struct table *table = context;
    uint32_t length = array->end - array->start;
    if (table->settings->bed)
        return put_bed_array(table, array);
    begin_row(table, array->start, array->end);
    PUT_NUMBERS(table, array->period, array->monomer);
    put_ratio(table, length, array->period, 2);
    put_ratio(table, array->matched, length, 4);
    put_factor(table, array->unit_start, array->unit_start + array->period);
    return end_row(table);
}

static cst_status count_array(void *rows, const cst_array *array)
{
    return count_span(rows, (cst_span){array->start, array->end}, true);
}

static cst_status analyse(struct table *table, void *context)
{
    (void)context;
    if (table->settings->mode != SUMMARY)
        return cst_arrays(table->subject->text, rule, &table->options, put_array, table);
    struct coverage_rows rows = {.table = table};
    cst_status status = cst_arrays(table->subject->text, rule, &table->options, count_array, &rows);
    return status == CST_OK ? finish_coverage_rows(&rows) : status;
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&tool, argc, argv);
    if (rule.min_period > rule.max_period)
        bad_usage("--min-period is above --max-period, which is 100k by default");
    refuse_with_mode(settings, settings->mode && settings->bed, "--bed");
    run_analysis(settings,
                 &(struct analysis){.columns = settings->mode == SUMMARY
                                                   ? "arrays\t" COVERAGE_COLUMNS
                                                   : "period\tmonomer\tcopies\tmatched\tunit",
                                    .input = {.takes_long = true, .masks_unknown = true},
                                    .analyse = analyse});
    return 0;
}
