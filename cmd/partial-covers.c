/* partial-covers(1): the factors that cover the most. */
#include <stdio.h>

#include "options/command_line.h"
#include "output/coverage_rows.h"
#include "output/draw.h"
#include "workers/analysis.h"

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

static const cst_cover_mode cover_modes[] = {
    [MODE_DEFAULT] = CST_FRONTIER,    [MODE_FRONTIER] = CST_FRONTIER,
    [MODE_TOP] = CST_TOP_REPEATS,     [MODE_ALPHA] = CST_PARTIAL_COVERS,
    [MODE_BEST] = CST_MAXIMAL_COVERS, [MODE_BY_LENGTH] = CST_BEST_BY_LENGTH};

static cst_status analyse(struct table *table, void *context)
{
    (void)context;
    const struct settings *settings = table->settings;
    const struct subject *subject = table->subject;
    enum mode mode = settings->mode;
    if (mode == MODE_ALL)
        return cst_all_partial_covers(subject->text, &table->options, put_alphas, table);
    if (mode == MODE_COVERS)
        return cst_covers(subject->text, &table->options, put_cover, table);
    uint32_t amount =
        mode == MODE_ALPHA ? amount_of(settings->alpha, subject->info.unmasked) : settings->top;
    cst_molecule both_strands = settings->both_strands ? subject->molecule : CST_NO_NUCLEOTIDES;
    return cst_first_covers(subject->text, both_strands, cover_modes[mode], amount,
                            rows_wanted(settings), &table->options, put_cover, table);
}

/* Returns the bytes a symbol that a mode takes beyond those of cst_estimate_memory. */
static unsigned bytes_beside_tree(const struct settings *settings, enum mode mode)
{
    if (mode == MODE_COVERS)
        return 3;
    return (mode == MODE_TOP ? 1U : 0U) + (settings->both_strands ? 1U : 0U);
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&partial_covers_tool, argc, argv);
    enum mode mode = settings->mode;
    run_analysis(settings,
                 &(struct analysis){.columns = mode == MODE_ALL ? FACTOR_COUNTS "\talpha\tfactor"
                                                                : FACTOR_COUNTS "\tfactor",
                                    .own_bytes_a_symbol = bytes_beside_tree(settings, mode),
                                    .input = {.refuses_masks = mode == MODE_COVERS,
                                              .takes_oversize = mode != MODE_COVERS},
                                    .analyse = analyse});
    return 0;
}
