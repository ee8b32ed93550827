/* Maximal repeats, and the motifs of runs. */
#include <string.h>

#include "unit/strands.h"
#include "unit/words.h"

static bool follows_several_symbols(const struct word *word, uint32_t first, uint32_t length)
{
    for (uint32_t i = first + 1; i < word->n; i++)
        if (common_prefix(word, first, i) >= length &&
            (first == 0 || common_prefix(word, first - 1, i - 1) == 0))
            return true;
    return false;
}

struct sieve {
    const struct word *word;
    rows maximal;
};

/* Other tests hold the nodes themselves against their definition. */
static cst_status keep_if_maximal(void *context, const cst_node *node)
{
    struct sieve *sieve = context;
    return node->kind & CST_BRANCH &&
                   follows_several_symbols(sieve->word, node->start, node->length)
               ? add_node_row(&sieve->maximal, node)
               : CST_OK;
}

static void check_maximal(const struct word *word)
{
    for (uint32_t least = 0; least < 10; least += 3) {
        cst_options options = {.min_length = least, .threads = word->n > 150 ? 1 + least / 3 : 1};
        struct sieve sieve = {word, {0}};
        rows got = {0};
        CHECK_OK(cst_nodes(word->text, false, &options, keep_if_maximal, &sieve));
        CHECK_OK(cst_maximal_repeats(word->text, &options, add_node_row, &got));
        CHECK_ROWS(&got, &sieve.maximal);
    }
}

TEST(maximal_repeats)
{
    for_short_words(check_maximal, true);
    for_long_words(check_maximal);
}

static void try_rotations(char *least, const char *unit, uint32_t period)
{
    char rotation[200];
    for (uint32_t shift = 0; shift < period; shift++) {
        for (uint32_t i = 0; i < period; i++)
            rotation[i] = unit[(shift + i) % period];
        if (memcmp(rotation, least, period) < 0)
            memcpy(least, rotation, period);
    }
}

static void check_motif(const struct word *word, const cst_repetition *run, cst_molecule molecule)
{
    char least[200];
    char reverse[200];
    char spelled[200];
    const char *unit = word->letters + run->start;
    memcpy(least, unit, run->period);
    try_rotations(least, unit, run->period);
    write_reverse_complement(reverse, unit, run->period, molecule);
    if (molecule != CST_NO_NUCLEOTIDES)
        try_rotations(least, reverse, run->period);
    cst_text *motif;
    size_t size = sizeof spelled;
    CHECK_OK(cst_run_motif(word->text, run, molecule, &motif));
    CHECK_OK(cst_text_spell(motif, 0, motif->length, spelled, &size));
    CHECK(size == run->period && memcmp(spelled, least, size) == 0);
    cst_text_free(motif);
}

static cst_status check_run(void *context, const cst_repetition *run)
{
    const struct word *word = context;
    check_motif(word, run, CST_NO_NUCLEOTIDES);
    check_motif(word, run, molecule_of(word->letters, word->n));
    return CST_OK;
}

static void check_motifs(const struct word *word)
{
    if (!word->text->dictionary.ends)
        CHECK_OK(cst_runs(word->text, NULL, check_run, (void *)word));
}

TEST(motifs_of_runs)
{
    for_short_words(check_motifs, true);
    for_genomes(check_motifs, 1000, 400, true);
}
