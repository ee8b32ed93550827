/* cst-arrays(1): tandem arrays whose copies differ. */
#include <assert.h>
#include <stdio.h>
#include <sys/param.h>

#include "options/command_line.h"
#include "output/bed_rows.h"
#include "output/coverage_rows.h"
#include "workers/analysis.h"

static cst_status put_bed_array(struct table *table, const cst_array *array)
{
    char name[2 * MAX_DIGITS];
    int size = array->monomer == array->period
                   ? snprintf(name, sizeof name, "%u", array->period)
                   : snprintf(name, sizeof name, "%u/%u", array->monomer, array->period);
    assert(size > 0 && (size_t)size < sizeof name);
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

/* An array may hold masked symbols, which it does not cover. */
static cst_status count_array(void *context, const cst_array *array)
{
    struct record_walk *walk = context;
    cst_span span = {array->start, array->end};
    uint32_t unmasked;
    cst_status status = count_unmasked(walk->table->subject, span, &unmasked);
    if (status == CST_OK)
        status = walk_to_span(walk, &span);
    walk->tally.coverage -= span.end - span.start - unmasked;
    return status;
}

static cst_status analyse(struct table *table, void *context)
{
    (void)context;
    const struct settings *settings = table->settings;
    uint32_t min_length =
        MAX(settings->analysis.min_length, 1); /* 0 asks for the library's default */
    cst_array_rule rule = {min_length, settings->min_period, settings->max_period,
                           settings->kmer_length};
    if (settings->mode != MODE_SUMMARY)
        return cst_arrays(table->subject->text, rule, &table->options, put_array, table);
    struct record_walk walk = {.writer = &summary_writer};
    begin_walk(&walk, table);
    cst_status status = cst_arrays(table->subject->text, rule, &table->options, count_array, &walk);
    return status == CST_OK ? end_walk(&walk) : status;
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&cst_arrays_tool, argc, argv);
    run_analysis(settings,
                 &(struct analysis){.columns = settings->mode == MODE_SUMMARY
                                                   ? "arrays\t" COVERAGE_COLUMNS
                                                   : "period\tmonomer\tcopies\tmatched\tunit",
                                    .input = {.takes_oversize = true, .masks_unknown = true},
                                    .analyse = analyse});
    return 0;
}
