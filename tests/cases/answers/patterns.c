#include "cases/answers/patterns.h"

#include "cases/files.h"

enum {
    MOST_FOR_EVERY_FACTOR = 12,
    MOST_PATTERNS = 100,
    MOST_SYMBOLS_SOUGHT = 1 << 21, /* the patterns times the text, since all may occur everywhere */
    LONGEST_PATTERN = 2000
};

static void draw_spans(struct draws *draws, uint32_t n, struct patterns *patterns)
{
    patterns->spans = allocate(MOST_PATTERNS, sizeof *patterns->spans);
    if (n == 0 || (n <= MOST_FOR_EVERY_FACTOR && !one_in(draws, 4))) {
        for (uint32_t start = 0; start < n; start++)
            for (uint32_t end = start + 1; end <= n; end++)
                patterns->spans[patterns->count++] = (cst_span){start, end};
        return;
    }
    patterns->count = draw_scaled(draws, 1, MIN(MOST_PATTERNS, 4 + MOST_SYMBOLS_SOUGHT / n));
    uint32_t longest = one_in(draws, 4) ? LONGEST_PATTERN : 80;
    uint32_t shortest = one_in(draws, 3) ? draw_scaled(draws, 1, MIN(n, 40)) : 1;
    for (size_t k = 0; k < patterns->count; k++) {
        uint32_t length = draw_scaled(draws, shortest, MIN(n, longest));
        uint32_t start = draw(draws, n - length + 1);
        patterns->spans[k] = (cst_span){start, start + length};
    }
}

static void change_pattern(struct asking *asking, cst_pattern_options options, struct word pattern)
{
    static const char codes[] = "NNNRYSWKMBDHVACGTUnrau";
    struct draws *draws = asking->draws;
    bool folds = cst_text_describe(asking->text).folds_patterns;
    size_t rarity = options.iupac && one_in(draws, 2) ? 4 : 2 * (size_t)pattern.n;
    if (options.both_strands != CST_NO_NUCLEOTIDES && one_in(draws, 2))
        reverse_complement(pattern, options.both_strands);
    for (uint32_t *symbol = pattern.symbols; symbol < pattern.symbols + pattern.n; symbol++) {
        bool is_unfit =
            options.iupac ? !is_one_of(in_upper_case(*symbol), codes) : *symbol == BARRIER;
        if (is_unfit || one_in(draws, rarity))
            *symbol = options.iupac ? (uint8_t)codes[draw(draws, sizeof codes - 1)]
                                    : draw_symbol(draws, &asking->subject->alphabet);
        *symbol = with_t_for_u(asking->subject, *symbol);
        if (folds)
            *symbol = in_upper_case(*symbol);
    }
}

struct patterns draw_patterns(struct asking *asking, cst_pattern_options options)
{
    const struct subject *subject = asking->subject;
    struct patterns patterns = {0};
    draw_spans(asking->draws, subject->word.n, &patterns);
    patterns.are_own =
        !options.iupac && options.both_strands == CST_NO_NUCLEOTIDES && one_in(asking->draws, 2);
    if (patterns.are_own) {
        patterns.source = copy_word(subject->word);
        return patterns;
    }
    rows source = {0};
    add_row(&source, 0, NULL);
    for (cst_span *span = patterns.spans; span < patterns.spans + patterns.count; span++) {
        struct word factor = factor_of(subject->spelled, *span);
        *span = (cst_span){(uint32_t)source.count, (uint32_t)source.count + factor.n};
        add_row(&source, factor.n, factor.symbols);
        change_pattern(asking, options, (struct word){source.items + span->start, factor.n});
    }
    patterns.source = (struct word){source.items, (uint32_t)source.count};
    return patterns;
}

void patterns_free(struct patterns *patterns)
{
    free(patterns->source.symbols);
    free(patterns->spans);
}

cst_text *open_source(const struct asking *asking, const struct patterns *patterns)
{
    if (!patterns->are_own)
        return parse_pattern(asking->subject, asking->text, patterns->source);
    cst_text *source;
    CHECK_OK(cst_text_slice(asking->text, 0, patterns->source.n, &source));
    return source;
}

static bool matches(uint32_t sought, uint32_t symbol, bool is_iupac)
{
    static const char bases[] = "ACGTU";
    static const char *const codes_of[] = {"ARWMDHVN", "CYSMBHVN", "GRSKBDVN", "TUYWKBDHN",
                                           "TUYWKBDHN"};
    if (!is_iupac)
        return sought == symbol && symbol != BARRIER;
    for (size_t k = 0; k < COUNT_OF(codes_of); k++)
        if (in_upper_case(symbol) == (uint8_t)bases[k])
            return is_one_of(in_upper_case(sought), codes_of[k]);
    return false;
}

static bool all_match(const uint32_t *sought, const uint32_t *symbols, uint32_t count,
                      bool is_iupac)
{
    uint32_t k = 0;
    while (k < count && matches(sought[k], symbols[k], is_iupac))
        k++;
    return k == count;
}

rows occurrences_of(struct word text, struct word pattern, bool is_iupac)
{
    rows starts = {0};
    for (uint32_t i = 0; i + pattern.n <= text.n; i++)
        if (all_match(pattern.symbols, text.symbols + i, pattern.n, is_iupac))
            ADD_ROW(&starts, i);
    return starts;
}

cst_match match_of(struct word text, struct word pattern, const rows *starts)
{
    if (starts->count == 0)
        return (cst_match){0};
    uint32_t m = pattern.n;
    cst_match match = {.start = starts->items[0], .occurrences = (uint32_t)starts->count};
    for (uint32_t k = 1; k < m; k++) {
        if (all_match(pattern.symbols + m - k, text.symbols, k, false))
            match.left_overhang = k;
        if (all_match(pattern.symbols, text.symbols + text.n - k, k, false))
            match.right_overhang = k;
    }
    for (uint32_t i = 0, next = 0, covered_to = 0; i < text.n; i++) {
        if (next < starts->count && starts->items[next] == i) {
            match.overlaps += i < covered_to;
            covered_to = i + m;
            next++;
        }
        match.coverage += i < covered_to;
        match.seed_coverage +=
            i < covered_to || i < match.left_overhang || i >= text.n - match.right_overhang;
    }
    return match;
}
