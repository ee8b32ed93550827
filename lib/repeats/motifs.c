/* The least rotation of a run's unit. Two periods of the run hold every rotation. */
#include "text/complement.h"

/* Two periods, as one strand reads them. */
struct strand {
    const cst_text *text;
    struct string square;
    bool reverse, is_rna;
};

/*
 * Returns a symbol of the strand, as a number that sorts as the symbols do. For tokens that is the
 * code, since one of a single byte may lie between longer ones.
 */
static uint32_t strand_symbol(const struct strand *strand, uint32_t at)
{
    uint32_t code = code_at(&strand->square, strand->reverse ? strand->square.length - 1 - at : at);
    if (has_tokens(strand->text))
        return code;
    uint32_t symbol = symbol_of_code(strand->text, code);
    return strand->reverse ? complement_of(symbol, strand->is_rna) : symbol;
}

static uint32_t lcp_of_rotations(const struct strand *one, uint32_t a, const struct strand *other,
                                 uint32_t b)
{
    uint32_t lcp = 0;
    while (lcp < one->square.length / 2 &&
           strand_symbol(one, a + lcp) == strand_symbol(other, b + lcp))
        lcp++;
    return lcp;
}

/*
 * Returns where the least rotation starts, in linear time. Of two rotations, the one that loses a
 * comparison rules out every start within its match too.
 */
static uint32_t least_rotation(const struct strand *strand)
{
    uint32_t period = strand->square.length / 2;
    uint32_t best = 0;
    for (uint32_t rival = 1; rival < period;) {
        uint32_t lcp = lcp_of_rotations(strand, best, strand, rival);
        if (lcp == period)
            break;
        if (strand_symbol(strand, rival + lcp) > strand_symbol(strand, best + lcp)) {
            rival += lcp + 1;
        } else {
            best = MAX(best + lcp + 1, rival);
            rival = best + 1;
        }
    }
    return best;
}

static cst_status spell_rotation(const struct strand *strand, uint32_t start, cst_text **motif)
{
    struct builder builder;
    builder_open(&builder, strand->text->format, strand->text->kind, (struct folding){0});
    for (uint32_t at = start; at < start + strand->square.length / 2; at++)
        add_symbol_of(&builder, strand->text, strand_symbol(strand, at));
    cst_status status = builder_finish(&builder, strand->text->name, motif);
    builder_free(&builder);
    return status;
}

/* Makes the motif of the square at `offset`, which `forward` reads. */
static cst_status make_motif(struct strand forward, uint32_t offset, bool on_both_strands,
                             cst_text **motif)
{
    uint32_t period = forward.square.length / 2;
    uint32_t start = least_rotation(&forward);
    if (on_both_strands && !has_tokens(forward.text)) {
        struct strand reverse = forward;
        reverse.reverse = true;
        uint32_t other = least_rotation(&reverse);
        uint32_t lcp = lcp_of_rotations(&forward, start, &reverse, other);
        if (lcp < period &&
            strand_symbol(&reverse, other + lcp) < strand_symbol(&forward, start + lcp))
            return spell_rotation(&reverse, other, motif);
    }
    cst_status status =
        cst_text_slice(forward.text, offset + start, offset + start + period, motif);
    if (status == CST_OK)
        (*motif)->sliced_from = NULL; /* on either strand, a motif is a text of its own */
    return status;
}

cst_status cst_run_motif(const cst_text *text, const cst_repetition *run, cst_molecule both_strands,
                         cst_text **motif)
{
    *motif = NULL;
    uint32_t period = run->period;
    if (period == 0 || run->end > text->length || run->start + 2 * (uint64_t)period > run->end)
        return CST_BAD_ARGUMENT;
    struct window square;
    cst_status status = text_window(text, run->start, run->start + 2 * period, &square);
    struct strand forward = {text, square.string, .is_rna = both_strands == CST_RNA};
    if (status == CST_OK)
        status = make_motif(forward, run->start, both_strands != CST_NO_NUCLEOTIDES, motif);
    free(square.copy);
    return status;
}
