#include "cases/ways.h"

#include <stdio.h>

#include "cases/files.h"

enum {
    LEAST_FOR_SAMPLES = 1 << 15
};

struct way draw_plain_way(struct draws *draws)
{
    return (struct way){one_in(draws, 2) ? CST_SORTER_ARRAY : CST_SORTER_LINEAR, 1, standard_tuning,
                        .most_in_array = CST_MAX_LENGTH};
}

/* Whether the text is held as bytes that leave one over for the barrier between its strands. */
static bool is_ascii(const struct subject *subject)
{
    for (uint32_t i = 0; i < subject->input.n; i++)
        if (subject->input.symbols[i] > 0x7f && subject->input.symbols[i] != BARRIER)
            return false;
    bool is_of_characters = subject->format != CST_FORMAT_RAW && subject->alphabet.kind != TOKENS;
    return is_of_characters || !subject->is_joined;
}

bool may_refuse_to_sort(const struct way *way, const struct subject *subject, uint64_t positions)
{
    bool needs_array = way->sorter == CST_SORTER_ARRAY || way->sorter == CST_SORTER_LINEAR;
    return positions > way->most_in_array && (needs_array || !is_ascii(subject));
}

struct way draw_way(struct draws *draws, const struct subject *subject, bool has_threads)
{
    static const enum stage stages[] = {NEVER, NEVER, NEVER, AS_READ, AS_ASKED, AS_ASKED};
    uint32_t n = subject->word.n;
    struct way way = draw_plain_way(draws);
    if (!one_in(draws, 8))
        way.sorter = one_in(draws, 2) ? CST_SORTER_BUCKETS : CST_SORTER_AUTO;
    way.threads = has_threads ? draw_scaled(draws, 2, 8) : draw(draws, 2);
    /* Only a long text meets the samples by which the standard tuning chooses a sorter. */
    if (n < LEAST_FOR_SAMPLES || !one_in(draws, 4))
        way.tuning = draw_tuning(draws, n);
    way.indexed = one_in(draws, 6) ? DRAW_FROM(draws, stages) : NEVER;
    way.packed = DRAW_FROM(draws, stages);
    /* Only two strands can make an index oversize, or a text that the reader would not pack. */
    if (one_in(draws, 6)) {
        bool may_be_oversize = way.indexed == NEVER && is_ascii(subject);
        way.most_in_array = may_be_oversize && one_in(draws, 2) ? draw(draws, n + 1) : n;
    }
    return way;
}

static cst_text *reach_stage(cst_text *text, const struct way *way, enum stage stage)
{
    set_tuning(text, &way->tuning);
    CHECK_OK(cst_text_set_sorter(text, way->sorter));
    if (way->packed == stage)
        hold_only_packed(text);
    if (way->indexed == stage) {
        text = pass_through_index(text, way->threads);
        set_tuning(text, &way->tuning);
        CHECK_OK(cst_text_set_sorter(text, way->sorter));
    }
    return text;
}

static cst_text *finish_text(cst_text *text, struct way *way)
{
    text = reach_stage(text, way, AS_ASKED);
    way->tuning.most_unpacked = way->most_in_array;
    return text;
}

cst_text *open_text(struct draws *draws, const struct subject *subject, struct way *way)
{
    cst_text *text = reach_stage(read_input(draws, subject), way, AS_READ);
    if (is_sliced(subject)) {
        cst_text *whole = text;
        CHECK_OK(cst_text_slice(whole, subject->part.start, subject->part.end, &text));
        CHECK(cst_text_whole(text) == whole);
        cst_text_free(whole);
    }
    if (subject->masks_unknown) {
        cst_text *unmasked = text;
        CHECK_OK(cst_text_mask_unknown(unmasked, &text));
        cst_text_free(unmasked);
    }
    return finish_text(text, way);
}

cst_text *reopen_text(const cst_text *other, struct way *way)
{
    CHECK(way->packed != AS_READ && way->indexed != AS_READ);
    return finish_text(share_text(other), way);
}

const char *describe_way(const struct way *way)
{
    static const char *const sorters[] = {"auto", "buckets", "array", "linear"};
    static const char *const stages[] = {"never", "as read", "as asked"};
    static char description[200];
    (void)snprintf(description, sizeof description,
                   "sorter %s (tuned to %d), %u threads, indexed %s, packed %s, oversize above %u",
                   sorters[way->sorter], (int)way->tuning.forced_sorter, way->threads,
                   stages[way->indexed], stages[way->packed], way->most_in_array);
    return description;
}
