/* partial-covers(1): the factors that cover the most. */
#include <stdio.h>

#include "options/command_line.h"
#include "output/draw.h"
#include "output/factor_rows.h"
#include "workers/analysis.h"

enum {
    FRONTIER = FIRST_OWN_OPTION,
    BY_LENGTH,
    ALL,
    BEST,
    COVERS,
    TOP
};

static uint32_t top_count;

static void take_option(struct settings *settings, int id, const char *value)
{
    if (id == 'a')
        settings->alpha = parse_alpha(value);
    if (id == TOP)
        top_count = parse_size("--top", value, 1);
}

static const struct tool tool = {
    .name = "partial-covers",
    .operands = "[FILE]...",
    .purpose = "Find the substrings whose occurrences cover the most of each record. In a\n"
               "genome a single letter wins, so start with --top 20 --min-length 20.",
    .groups = READS_TEXTS | TAKES_MASK | TAKES_WINDOWS | TAKES_JOIN | TAKES_LENGTHS |
              TAKES_ROW_OPTIONS | TAKES_STRANDS | WRITES_BED,
    .options =
        (const struct option_spec[]){
            {FRONTIER, "frontier", NULL, "repeats that beat all shorter ones (default)",
             .heading = MODE},
            {TOP, "top", "K", "K distinct repeats that share out the text", .heading = MODE,
             .yields = true},
            {BY_LENGTH, "by-length", NULL, "the best repeat of each length", .heading = MODE},
            {'a', "alpha", "N|P%", "all shortest factors that cover this much", .heading = MODE},
            {ALL, "all", NULL, "one shortest factor for every alpha", .heading = MODE},
            {BEST, "best", NULL, "all repeats of the greatest coverage", .heading = MODE},
            {COVERS, "covers", NULL, "all factors that cover the whole record", .heading = MODE},
            {0}},
    .take_option = take_option,
    .examples = "  partial-covers --join --mask N --top 20 --min-length 20 genome.fa.gz\n"
                "  partial-covers --mask N --window 10k --min-window 5k --best --min-length 6 \\\n"
                "      -n 1 --bed genome.fa.gz\n"
                "  partial-covers --join --both-strands --top 5 --min-length 18 reads.fq.gz\n"
                "  partial-covers --alpha 80% --draw -s aaabaabaabaaabaaaa\n"};

static cst_status put_cover(void *table, const cst_factor *factor)
{
    return put_factor_row(table, factor, false);
}

/*
 * Writes a factor's rows for --all. Row k is that of alpha k, so the factor takes the rows up to
 * its coverage.
 */
static cst_status put_alphas(void *context, const cst_factor *factor)
{
    struct table *table = context;
    uint32_t end = factor->start + factor->length;
    cst_status status = CST_OK;
    while (status == CST_OK && table->rows < factor->coverage) {
        uint32_t alpha = (uint32_t)table->rows + 1;
        if (table->settings->draw) {
            char remark[32];
            (void)snprintf(remark, sizeof remark, ", alpha %u", alpha);
            status = draw_row(table, factor->start, end, false, remark);
            continue;
        }
        begin_factor_row(table, factor);
        PUT_NUMBERS(table, alpha);
        put_factor(table, factor->start, end);
        status = end_row(table);
    }
    return status;
}

static cst_cover_mode cover_mode_of(int mode)
{
    switch (mode) {
    case TOP:
        return CST_TOP_REPEATS;
    case 'a':
        return CST_PARTIAL_COVERS;
    case BEST:
        return CST_MAXIMAL_COVERS;
    case BY_LENGTH:
        return CST_BEST_BY_LENGTH;
    default:
        return CST_FRONTIER;
    }
}

static cst_status analyse(struct table *table, void *context)
{
    (void)context;
    const struct settings *settings = table->settings;
    const struct subject *subject = table->subject;
    int mode = mode_of(settings, FRONTIER);
    check_drawable(table);
    if (mode == ALL)
        return cst_all_partial_covers(subject->text, &table->options, put_alphas, table);
    if (mode == COVERS)
        return cst_covers(subject->text, &table->options, put_cover, table);
    uint32_t amount = mode == 'a' ? alpha_of(settings->alpha, subject->info.unmasked) : top_count;
    cst_molecule both_strands = settings->both_strands ? subject->molecule : CST_NO_NUCLEOTIDES;
    return cst_first_covers(subject->text, both_strands, cover_mode_of(mode), amount,
                            rows_wanted(settings), &table->options, put_cover, table);
}

static void check_combination(const struct settings *settings, int mode)
{
    if (mode == COVERS) {
        refuse_with_mode(settings, settings->reading.mask, "--mask");
        refuse_with_mode(settings, settings->reading.letter_case == CST_CASE_SOFT_MASK,
                         "--soft-mask");
        refuse_with_mode(settings, settings->join, "--join");
    }
    refuse_with_mode(settings, (mode == ALL || mode == COVERS) && settings->both_strands,
                     "--both-strands");
    refuse_with_mode(settings, mode == ALL && settings->bed, "--bed");
    refuse_with_mode(settings, mode == TOP && settings->draw, "--draw");
}

/* Returns the bytes a symbol that a mode takes beyond those of cst_estimate_memory. */
static unsigned bytes_beside_tree(const struct settings *settings, int mode)
{
    if (mode == COVERS)
        return 3;
    return (mode == TOP ? 1U : 0U) + (settings->both_strands ? 1U : 0U);
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&tool, argc, argv);
    int mode = mode_of(settings, FRONTIER);
    check_combination(settings, mode);
    run_analysis(
        settings,
        &(struct analysis){.columns = mode == ALL ? FACTOR_COUNTS "\talpha\tfactor"
                                                  : FACTOR_COUNTS "\tfactor",
                           .own_bytes_a_symbol = bytes_beside_tree(settings, mode),
                           .input = {.refuses_masks = mode == COVERS, .takes_long = mode != COVERS},
                           .analyse = analyse});
    return 0;
}
