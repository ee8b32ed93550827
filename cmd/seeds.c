/* seeds(1): seeds and partial seeds. */
#include <stdio.h>

#include "options/command_line.h"
#include "output/draw.h"
#include "output/factor_rows.h"
#include "workers/analysis.h"

enum {
    PACKAGES = FIRST_OWN_OPTION,
    SHORTEST,
    COUNT,
    PER_EDGE
};

static void take_option(struct settings *settings, int id, const char *value)
{
    if (id == 'a' || id == SHORTEST)
        settings->alpha = parse_alpha(id == 'a' ? value : "100%");
}

static const struct tool tool = {
    .name = "seeds",
    .operands = "[FILE]...",
    .purpose = "Find the factors that cover each record if they may hang over its ends.\n"
               "By default print all of these seeds, in packages of consecutive lengths.",
    .groups = READS_TEXTS | TAKES_WINDOWS | TAKES_ROW_OPTIONS,
    .options =
        (const struct option_spec[]){
            {'a', "alpha", "N|P%", "all shortest factors of this seed coverage", .heading = MODE},
            {SHORTEST, "shortest", NULL, "the same as --alpha 100%", .heading = MODE},
            {COUNT, "count", NULL, "the number of seeds and the least length", .heading = MODE},
            {PER_EDGE, "per-edge", NULL, "packages on the edges of two suffix trees",
             .heading = MODE},
            {0}},
    .take_option = take_option,
    .examples = "  seeds --shortest --draw -s aaabaabaabaaabaaaa\n"
                "  seeds --alpha 60% -n 1 --region chr1:1-300 genome.fa    # a telomere's unit\n"
                "  seeds --count -F lines words.txt\n"
                "Copies must be exact; for the unit of a satellite, use cst-arrays.\n"};

static cst_status put_partial_seed(void *table, const cst_factor *factor)
{
    return put_factor_row(table, factor, true);
}

static cst_status put_package(void *context, const cst_package *package)
{
    struct table *table = context;
    uint32_t end = package->start + package->max_length;
    if (table->settings->draw) {
        char remark[64];
        (void)snprintf(remark, sizeof remark, ", %s from length %u are seeds",
                       package->reverse ? "suffixes" : "prefixes", package->min_length);
        return draw_row(table, package->start, end, true,
                        package->min_length < package->max_length ? remark : "");
    }
    begin_row(table, package->start, end);
    PUT_NUMBERS(table, package->min_length, package->max_length);
    if (mode_of(table->settings, PACKAGES) == PER_EDGE)
        put_word(table, package->reverse ? "reverse" : "forward");
    put_factor(table, package->start, end);
    return end_row(table);
}

static cst_status put_count(struct table *table)
{
    uint64_t count;
    uint32_t shortest;
    cst_status status = cst_count_seeds(table->subject->text, &table->options, &count, &shortest);
    if (status != CST_OK)
        return status;
    begin_whole_row(table);
    PUT_NUMBERS(table, count, shortest);
    return end_row(table);
}

static cst_status analyse(struct table *table, void *context)
{
    (void)context;
    const cst_text *text = table->subject->text;
    check_drawable(table);
    switch (mode_of(table->settings, PACKAGES)) {
    case PACKAGES:
        return cst_seeds(text, &table->options, put_package, table);
    case PER_EDGE:
        return cst_seeds_per_edge(text, &table->options, put_package, table);
    case COUNT:
        return put_count(table);
    default:
        return cst_first_partial_seeds(
            text, alpha_of(table->settings->alpha, table->subject->info.length),
            rows_wanted(table->settings), &table->options, put_partial_seed, table);
    }
}

static const char *columns_of(int mode)
{
    switch (mode) {
    case PACKAGES:
        return "min_length\tmax_length\tfactor";
    case PER_EDGE:
        return "min_length\tmax_length\ttree\tfactor";
    case COUNT:
        return "seeds\tshortest";
    default:
        return FACTOR_COUNTS "\tfactor";
    }
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&tool, argc, argv);
    int mode = mode_of(settings, PACKAGES);
    refuse_with_mode(settings, mode == COUNT && settings->draw, "--draw");
    run_analysis(settings, &(struct analysis){.columns = columns_of(mode),
                                              .own_bytes_a_symbol = BYTES_OF_BORDERS,
                                              .input.refuses_masks = true,
                                              .analyse = analyse});
    return 0;
}
