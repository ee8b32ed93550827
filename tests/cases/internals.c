#include "cases/internals.h"

#include "text/text.h"

enum {
    LEAST_PROBED = 8, /* the length of a probe */
    LEAST_SAMPLED = 4,
    AMPLE_WORK = 1 << 25 /* in all, so that a long text still ends in seconds */
};

struct tuner {
    struct draws *draws;
    uint32_t n;
    uint32_t standard_quarters; /* of the fields, which stay as they are */
};

static bool changes(struct tuner *tuner)
{
    return draw(tuner->draws, 4) >= tuner->standard_quarters;
}

/* A size tells only if the text can reach it. */
static void tune_size(struct tuner *tuner, uint32_t *size, uint32_t least)
{
    if (changes(tuner))
        *size = draw_scaled(tuner->draws, least, MIN(2 * tuner->n, 4 * MIN(*size, 1U << 20)));
}

/* Work is counted for each symbol, so a budget ends at once, midway, or never. */
static void tune_effort(struct tuner *tuner, uint32_t *effort)
{
    if (changes(tuner))
        *effort = one_in(tuner->draws, 3) ? draw(tuner->draws, 4) : AMPLE_WORK / (tuner->n + 32);
}

static void tune_rounds(struct tuner *tuner, uint32_t *rounds)
{
    static const uint32_t choices[] = {0, 0, 0, 1, 2, 1000};
    if (changes(tuner))
        *rounds = DRAW_FROM(tuner->draws, choices);
}

struct tuning draw_tuning(struct draws *draws, uint32_t n)
{
    static const uint32_t standard_quarters[] = {0, 0, 0, 1, 1, 2, 3, 4};
    static const enum sorter sorters[] = {ANY_SORTER,     PACKED_BUCKETS, PACKED_BUCKETS,
                                          PACKED_BUCKETS, FLAT_BUCKETS,   FLAT_BUCKETS,
                                          SUFFIX_ARRAY};
    struct tuner *tuner = &(struct tuner){draws, n, DRAW_FROM(draws, standard_quarters)};
    struct tuning tuning = standard_tuning;
    if (changes(tuner))
        tuning.least_shared = draw_scaled(draws, 1, n / 4);
    tune_size(tuner, &tuning.least_part, 1);
    tune_effort(tuner, &tuning.seam_effort);
    if (changes(tuner))
        tuning.least_probed = draw_scaled(draws, LEAST_PROBED, 2 * LEAST_PROBED);
    tune_effort(tuner, &tuning.probe_effort);

    if (changes(tuner))
        tuning.forced_sorter = DRAW_FROM(draws, sorters);
    if (one_in(draws, 2))
        tune_size(tuner, &tuning.least_recomputed, 1);
    tune_size(tuner, &tuning.least_packed, LEAST_SAMPLED);
    tune_size(tuner, &tuning.least_filtered, 0);
    if (changes(tuner)) /* so that even a short text has many buckets */
        tuning.bucket_leaves = draw_scaled(draws, 1, one_in(draws, 2) ? 16 : n);
    tune_size(tuner, &tuning.least_pass, 1);
    tune_size(tuner, &tuning.most_held, 1);
    tune_size(tuner, &tuning.least_reach, 1);
    if (changes(tuner))
        tuning.least_remembered = 1U << draw(draws, 8);
    tune_effort(tuner, &tuning.work_per_suffix);
    tune_rounds(tuner, &tuning.rounds_for_landmarks);
    tune_rounds(tuner, &tuning.rounds_for_denser);

    if (changes(tuner))
        tuning.percent_for_matching = draw(draws, 2) * 101;
    if (changes(tuner))
        tuning.most_compared = draw_scaled(draws, n / 4, 2 * n);

    if (changes(tuner))
        tuning.most_in_byte = draw_scaled(draws, 0, UINT8_MAX);

    tune_effort(tuner, &tuning.index_cost);
    if (changes(tuner))
        tuning.automaton_cost = draw(draws, 2);
    if (one_in(draws, 4))
        tune_size(tuner, &tuning.most_cells, 0);
    tune_size(tuner, &tuning.scan_block, 1);

    tune_size(tuner, &tuning.untested_share, 1);
    if (changes(tuner))
        tuning.starts_per_row = draw_scaled(draws, 1, 1 << 16);
    tune_effort(tuner, &tuning.remnant_effort);
    return tuning;
}

void set_tuning(cst_text *text, const struct tuning *tuning)
{
    text->tuning = tuning;
}

void hold_only_packed(cst_text *text)
{
    struct symbols symbols;
    if (text->packed || has_dictionary(text) || is_from_index(text))
        return;
    CHECK(text_symbols(text, &symbols));
    uint8_t fourth_base = guess_fourth_base(symbols.string.bytes, text->length);
    text_hold_packed(text,
                     pack_symbols(&symbols, (struct range){0, text->length}, fourth_base, NULL));
    CHECK(text->packed);
    free(text->own_codes);
    text_hold_flat(text, NULL);
}

cst_text *share_text(const cst_text *text)
{
    cst_text *shared = text_share(text);
    CHECK(shared);
    return shared;
}

void sort_alike(cst_text *text, const cst_text *model)
{
    text->tuning = model->tuning;
    text->sorter = model->sorter;
}

bool was_read_with_u_as_t(const cst_text *text)
{
    return text->u_as_t;
}
