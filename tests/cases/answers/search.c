/* Searches for many patterns at once, on either strand and with IUPAC codes. */
#include "cases/answers/patterns.h"

struct search {
    cst_pattern_options options;
    cst_question question;
    struct patterns patterns;
    rows *results;
};

static cst_question draw_question(struct draws *draws, bool is_iupac)
{
    static const unsigned matches[] = {0, CST_WANT_MATCH, CST_WANT_MATCH | CST_WANT_OVERHANGS};
    static const unsigned lists[] = {0, 0, CST_WANT_STARTS, CST_WANT_PAIRS};
    cst_question question = {.wanted = matches[draw(draws, is_iupac ? 2 : 3)]};
    question.wanted |= DRAW_FROM(draws, lists);
    question.wanted |= one_in(draws, 4) ? CST_WANT_DISJOINT : 0;
    question.wanted |= one_in(draws, 3) ? CST_WANT_PAIR_COUNT : 0;
    question.wanted |= one_in(draws, 2) ? CST_WANT_ABSENT : 0;
    question.min_gap = draw_scaled(draws, 0, 6);
    question.max_gap = one_in(draws, 2) ? UINT32_MAX : draw_scaled(draws, 0, 100);
    question.all_gaps = one_in(draws, 2);
    return question;
}

static struct search draw_search(struct asking *asking, rows *results)
{
    enum symbol_kind kind = asking->subject->alphabet.kind;
    struct search search = {.results = results};
    search.options.iupac = kind != TOKENS && kind != INTEGERS && one_in(asking->draws, 3);
    search.options.both_strands = draw_strands(asking);
    search.question = draw_question(asking->draws, search.options.iupac);
    search.patterns = draw_patterns(asking, search.options);
    return search;
}

/* Adds the wanted parts of a result, unless they are all 0 and it may thus be left out. */
static cst_status add_result(void *context, const cst_result *result)
{
    const struct search *search = context;
    unsigned wanted = search->question.wanted;
    cst_match match = wanted & CST_WANT_MATCH ? result->match : (cst_match){0};
    if (!(wanted & CST_WANT_OVERHANGS))
        match.seed_coverage = match.left_overhang = match.right_overhang = 0;
    uint32_t disjoint = wanted & CST_WANT_DISJOINT ? result->disjoint : 0;
    uint32_t pairs = wanted & CST_WANT_PAIR_COUNT ? result->pairs : 0;
    if (!(wanted & CST_WANT_ABSENT) && !match.occurrences && !disjoint && !pairs &&
        !result->start_count)
        return CST_OK;
    cst_status status =
        ADD_ROW(search->results, (uint32_t)result->pattern, result->reverse, match.start,
                match.occurrences, match.overlaps, match.coverage, match.seed_coverage,
                match.left_overhang, match.right_overhang, disjoint, pairs);
    return status == CST_OK ? add_row(search->results, result->start_count, result->starts)
                            : status;
}

static cst_status ask(struct asking *asking, rows *got)
{
    struct search search = draw_search(asking, got);
    cst_options options = draw_options(asking);
    cst_text *source = open_source(asking, &search.patterns);
    cst_patterns *patterns;
    CHECK_OK(cst_patterns_new(source, search.patterns.spans, search.patterns.count, search.options,
                              &patterns, &(size_t){0}));
    cst_text_free(source);
    /* What earlier searches have cost decides the way of the next. */
    cst_status status = CST_OK;
    for (uint32_t left = 1 + draw(asking->draws, 3); status == CST_OK && left > 0; left--) {
        got->count = 0;
        status = cst_search(asking->text, patterns, search.question, &options, add_result, &search);
    }
    cst_patterns_free(patterns);
    patterns_free(&search.patterns);
    return status;
}

static void define_result(struct search *search, struct word text, struct word pattern,
                          cst_result result)
{
    cst_question question = search->question;
    rows starts = occurrences_of(text, pattern, search->options.iupac);
    rows pairs = {0};
    result.match = match_of(text, pattern, &starts);
    for (uint32_t i = 0, free_from = 0; i < starts.count; i++) {
        uint32_t start = starts.items[i];
        uint32_t gap = i > 0 ? start - starts.items[i - 1] : 0;
        if (i > 0 && (question.all_gaps || gap < pattern.n) && gap >= question.min_gap &&
            gap <= question.max_gap)
            ADD_ROW(&pairs, start - gap, start);
        if (start >= free_from) {
            result.disjoint++;
            free_from = start + pattern.n;
        }
    }
    result.pairs = (uint32_t)pairs.count / 2;
    if (question.wanted & (CST_WANT_STARTS | CST_WANT_PAIRS)) {
        const rows *listed = question.wanted & CST_WANT_STARTS ? &starts : &pairs;
        result.starts = listed->items;
        result.start_count = listed->count;
    }
    add_result(search, &result);
    free(starts.items);
    free(pairs.items);
}

/* As IUPAC codes, T and U are one base. Else a pattern tells its molecule if the text does not. */
static void turn_to_other_strand(struct word pattern, cst_pattern_options options)
{
    cst_molecule molecule = options.iupac ? CST_DNA : options.both_strands;
    for (uint32_t i = 0; options.iupac && i < pattern.n; i++)
        if (is_one_of(pattern.symbols[i], "Uu"))
            pattern.symbols[i] = 'T';
    reverse_complement(pattern, molecule == CST_DNA_OR_RNA ? molecule_by_bases(pattern) : molecule);
}

static void define(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    struct word text = asking->subject->word;
    struct search search = draw_search(asking, wanted);
    for (size_t k = 0; k < search.patterns.count; k++) {
        struct word pattern = factor_of(search.patterns.source, search.patterns.spans[k]);
        define_result(&search, text, pattern, (cst_result){.pattern = k});
        if (asking->has_both_strands) {
            turn_to_other_strand(pattern, search.options);
            define_result(&search, text, pattern, (cst_result){.pattern = k, .reverse = true});
        }
    }
    patterns_free(&search.patterns);
}

const struct answer search_answer = {ask, define, .most_defined = 20000};
