/* The questions that an index answers about one pattern. */
#include "cases/answers/patterns.h"

static uint32_t draw_max_gap(struct asking *asking, uint32_t m)
{
    return one_in(asking->draws, 2) ? UINT32_MAX : draw_scaled(asking->draws, 1, m);
}

static cst_status add_counts(rows *list, cst_match match, uint32_t pairs)
{
    return ADD_ROW(list, match.start, match.occurrences, match.overlaps, match.coverage,
                   match.seed_coverage, match.left_overhang, match.right_overhang, pairs);
}

static cst_status ask_pattern(const cst_index *index, const cst_text *pattern, uint32_t max_gap,
                              rows *got)
{
    cst_match match;
    uint32_t pairs;
    CHECK_OK(cst_lookup(index, pattern, &match));
    CHECK_OK(cst_count_overlaps(index, pattern, max_gap, &pairs));
    cst_status status = cst_locate(index, pattern, add_position_row, got);
    if (status == CST_OK)
        status = cst_overlaps(index, pattern, max_gap, add_overlap_row, got);
    return status == CST_OK ? add_counts(got, match, pairs) : status;
}

static cst_status ask(struct asking *asking, rows *got)
{
    cst_options options = draw_options(asking);
    struct patterns patterns = draw_patterns(asking, (cst_pattern_options){0});
    cst_text *source = open_source(asking, &patterns);
    cst_index *index;
    cst_status status = cst_index_new(asking->text, &options, &index);
    for (size_t k = 0; status == CST_OK && k < patterns.count; k++) {
        cst_span span = patterns.spans[k];
        cst_text *pattern;
        CHECK_OK(cst_text_slice(source, span.start, span.end, &pattern));
        status = ask_pattern(index, pattern, draw_max_gap(asking, span.end - span.start), got);
        cst_text_free(pattern);
    }
    cst_index_free(index);
    cst_text_free(source);
    patterns_free(&patterns);
    return status;
}

static void define(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    (void)draw_options(asking);
    struct word text = asking->subject->word;
    struct patterns patterns = draw_patterns(asking, (cst_pattern_options){0});
    for (size_t k = 0; k < patterns.count; k++) {
        struct word pattern = factor_of(patterns.source, patterns.spans[k]);
        uint32_t max_gap = draw_max_gap(asking, pattern.n);
        uint32_t pairs = 0;
        rows starts = occurrences_of(text, pattern, false);
        add_row(wanted, starts.count, starts.items);
        for (size_t i = 1; i < starts.count; i++) {
            uint32_t gap = starts.items[i] - starts.items[i - 1];
            if (gap < pattern.n && gap <= max_gap) {
                ADD_ROW(wanted, starts.items[i - 1], gap);
                pairs++;
            }
        }
        add_counts(wanted, match_of(text, pattern, &starts), pairs);
        free(starts.items);
    }
    patterns_free(&patterns);
}

const struct answer queries_answer = {ask, define, 20000, NEEDS_ARRAY};
