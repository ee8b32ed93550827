/* The runs with their motifs, and the distinct squares. */
#include <string.h>

#include "cases/answer.h"
#include "cases/files.h"

enum {
    MOST_DEFINED = 1500,
    MOST_MOTIFS = 40,
    LONGEST_MOTIF = 2000
};

static void try_rotations(struct word least, struct word unit)
{
    for (uint32_t shift = 0; shift < unit.n; shift++) {
        uint32_t i = 0;
        while (i < unit.n && unit.symbols[(shift + i) % unit.n] == least.symbols[i])
            i++;
        if (i < unit.n && unit.symbols[(shift + i) % unit.n] < least.symbols[i])
            for (; i < unit.n; i++)
                least.symbols[i] = unit.symbols[(shift + i) % unit.n];
    }
}

static void check_motif(const struct asking *asking, const cst_repetition *run,
                        cst_molecule both_strands)
{
    struct word unit = copy_word(
        factor_of(asking->subject->word, (cst_span){run->start, run->start + run->period}));
    struct word least = copy_word(unit);
    try_rotations(least, unit);
    reverse_complement(unit, both_strands);
    if (both_strands != CST_NO_NUCLEOTIDES && asking->subject->alphabet.kind != TOKENS)
        try_rotations(least, unit);
    size_t wanted_size;
    char *wanted = spell_word(asking->subject, least, &wanted_size);

    cst_text *motif;
    size_t size = wanted_size;
    char *spelled = allocate(size, 1);
    CHECK_OK(cst_run_motif(asking->text, run, both_strands, &motif));
    CHECK_EQUAL(cst_text_describe(motif).length, run->period);
    CHECK_OK(cst_text_spell(motif, 0, run->period, spelled, &size));
    CHECK(size == wanted_size && memcmp(spelled, wanted, size) == 0);
    cst_text_free(motif);
    free(spelled);
    free(wanted);
    free(least.symbols);
    free(unit.symbols);
}

/* A motif's definition costs little in a text of any length, so each asking checks some. */
static cst_status ask_runs(struct asking *asking, rows *got)
{
    cst_options options = draw_options(asking);
    cst_molecule both_strands = draw(asking->draws, CST_DNA_OR_RNA + 1);
    cst_status status = cst_runs(asking->text, &options, add_repetition_row, got);
    size_t count = got->count / 3;
    for (size_t k = 0; k < count; k += 1 + count / MOST_MOTIFS) {
        const uint32_t *row = &got->items[3 * k];
        if (row[2] <= LONGEST_MOTIF)
            check_motif(asking, &(cst_repetition){row[0], row[1], row[2]}, both_strands);
    }
    return status;
}

static void define_runs(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    struct oracle oracle = open_oracle(asking->subject->word, CST_NO_NUCLEOTIDES);
    add_runs(wanted, &oracle);
    oracle_free(&oracle);
}

static cst_status ask_squares(struct asking *asking, rows *got)
{
    cst_options options = draw_options(asking);
    return cst_squares(asking->text, &options, add_repetition_row, got);
}

static void define_squares(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    struct oracle oracle = open_oracle(asking->subject->word, CST_NO_NUCLEOTIDES);
    add_squares(wanted, &oracle);
    oracle_free(&oracle);
}

const struct answer runs_answer = {ask_runs, define_runs, .most_defined = MOST_DEFINED};
const struct answer squares_answer = {ask_squares, define_squares, .most_defined = MOST_DEFINED};
