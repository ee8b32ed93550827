#include "cases/answer.h"

enum {
    MOST_FOR_EVERY_ALPHA = 12
};

uint32_t draw_factor_length(struct asking *asking)
{
    uint32_t n = asking->subject->word.n;
    bool is_round = n > MOST_FOR_EVERY_ALPHA && !one_in(asking->draws, 3);
    return is_round ? draw_round(asking->draws, MIN(n / 2, 32))
                    : draw_scaled(asking->draws, 1, n + 1);
}

cst_options draw_options(struct asking *asking)
{
    struct draws *draws = asking->draws;
    uint32_t n = asking->subject->word.n;
    cst_options options = {.threads = asking->threads};
    if (!one_in(draws, 4))
        options.min_length = draw_factor_length(asking);
    if (one_in(draws, 3))
        options.max_length = options.min_length + draw_scaled(draws, 0, one_in(draws, 2) ? n : 30);
    return options;
}

cst_molecule draw_strands(struct asking *asking)
{
    const struct alphabet *alphabet = &asking->subject->alphabet;
    bool has_bases = alphabet->letters && is_one_of('G', alphabet->letters);
    asking->has_both_strands = alphabet->kind != TOKENS && one_in(asking->draws, has_bases ? 2 : 6);
    if (!asking->has_both_strands)
        return CST_NO_NUCLEOTIDES;
    return one_in(asking->draws, 8) ? CST_DNA + draw(asking->draws, 3)
                                    : molecule_by_bases(asking->subject->spelled);
}

uint32_t draw_max_rows(struct asking *asking)
{
    return one_in(asking->draws, 4) ? draw_scaled(asking->draws, 1, 100) : CST_ALL_ROWS;
}

cst_span draw_alphas(struct asking *asking)
{
    uint32_t n = asking->subject->word.n;
    uint32_t beyond = (asking->has_both_strands ? 2 * n : n) + 1;
    if (n <= MOST_FOR_EVERY_ALPHA)
        return (cst_span){1, beyond + 1};
    uint32_t alpha = draw_scaled(asking->draws, 1, beyond);
    if (one_in(asking->draws, 2))
        alpha = one_in(asking->draws, 2) ? beyond + 1 - alpha : 1 + draw(asking->draws, beyond);
    return (cst_span){alpha, alpha + 1};
}
