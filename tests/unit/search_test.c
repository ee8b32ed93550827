#include <ctype.h>
#include <string.h>

#include "search/patterns.h"
#include "unit/strands.h"
#include "unit/words.h"

enum {
    MOST_PATTERNS = 12,
    LONGEST_PATTERN = 80
};

/* Patterns, with the letters that the oracle reads. */
struct trial {
    const struct word *word;
    const cst_text *source;
    const char *letters; /* of the source */
    cst_span spans[MOST_PATTERNS];
    size_t count;
    cst_pattern_options options;
    cst_question question;
    rows got;
};

static void add_result(rows *list, cst_question question, const cst_result *result)
{
    cst_match match = result->match;
    ADD_ROW(list, (uint32_t)result->pattern, result->reverse);
    if (question.wanted & CST_WANT_MATCH)
        ADD_ROW(list, match.start, match.occurrences, match.overlaps, match.coverage);
    if (question.wanted & CST_WANT_OVERHANGS)
        ADD_ROW(list, match.seed_coverage, match.left_overhang, match.right_overhang);
    if (question.wanted & CST_WANT_DISJOINT)
        ADD_ROW(list, result->disjoint);
    if (question.wanted & CST_WANT_PAIR_COUNT)
        ADD_ROW(list, result->pairs);
    for (size_t i = 0; i < result->start_count; i++)
        ADD_ROW(list, result->starts[i]);
}

static cst_status take_result(void *context, const cst_result *result)
{
    struct trial *trial = context;
    if (trial->question.wanted & CST_WANT_ABSENT || result->start_count > 0)
        add_result(&trial->got, trial->question, result);
    return CST_OK;
}

static bool occurs_at(const struct trial *trial, const char *sought, uint32_t m, uint32_t start)
{
    for (uint32_t k = 0; k < m; k++) {
        char symbol = trial->word->letters[start + k];
        if (symbol == trial->word->masked ||
            !(trial->options.iupac ? iupac_matches(sought[k], symbol) : symbol == sought[k]))
            return false;
    }
    return true;
}

static void add_wanted(rows *wanted, const struct trial *trial, cst_result result,
                       const char *sought, uint32_t m)
{
    cst_question question = trial->question;
    cst_match *match = &result.match;
    rows listed = {0};
    for (uint32_t i = 0, last = 0, covered_to = 0, free_from = 0; i < trial->word->n; i++) {
        if (i + m <= trial->word->n && occurs_at(trial, sought, m, i)) {
            bool is_pair = match->occurrences > 0 && (question.all_gaps || i - last < m) &&
                           i - last >= question.min_gap && i - last <= question.max_gap;
            if (is_pair && question.wanted & CST_WANT_PAIRS)
                ADD_ROW(&listed, last, i);
            if (question.wanted & CST_WANT_STARTS)
                ADD_ROW(&listed, i);
            match->start = match->occurrences++ ? match->start : i;
            match->overlaps += i < covered_to;
            result.pairs += is_pair;
            result.disjoint += i >= free_from;
            free_from = i >= free_from ? i + m : free_from;
            last = i;
            covered_to = i + m;
        }
        match->coverage += i < covered_to;
    }
    if (match->occurrences > 0 && !trial->options.iupac) {
        struct facts facts = facts_of(trial->word, match->start, m);
        match->seed_coverage = facts.seed_coverage;
        match->left_overhang = facts.left_overhang;
        match->right_overhang = facts.right_overhang;
    }
    result.starts = listed.items;
    result.start_count = listed.count;
    if (question.wanted & CST_WANT_ABSENT || listed.count > 0)
        add_result(wanted, question, &result);
    free(listed.items);
}

static rows wanted_results(const struct trial *trial)
{
    rows wanted = {0};
    for (size_t k = 0; k < trial->count; k++) {
        char sought[LONGEST_PATTERN];
        char reverse[LONGEST_PATTERN];
        uint32_t m = trial->spans[k].end - trial->spans[k].start;
        memcpy(sought, trial->letters + trial->spans[k].start, m);
        for (uint32_t i = 0; trial->options.iupac && i < m; i++)
            sought[i] = (char)(toupper(sought[i]) == 'U' ? 'T' : sought[i]);
        add_wanted(&wanted, trial, (cst_result){.pattern = k}, sought, m);
        write_reverse_complement(reverse, sought, m,
                                 trial->options.iupac ? CST_DNA : trial->options.both_strands);
        if (trial->options.both_strands != CST_NO_NUCLEOTIDES)
            add_wanted(&wanted, trial, (cst_result){.pattern = k, .reverse = true}, reverse, m);
    }
    return wanted;
}

static cst_question random_question(uint64_t *random)
{
    static const unsigned wanted[] = {CST_WANT_MATCH | CST_WANT_OVERHANGS | CST_WANT_ABSENT,
                                      CST_WANT_MATCH | CST_WANT_DISJOINT | CST_WANT_ABSENT,
                                      CST_WANT_PAIR_COUNT | CST_WANT_ABSENT, CST_WANT_PAIRS,
                                      CST_WANT_STARTS};
    return (cst_question){wanted[random_below(random, COUNT_OF(wanted))], random_below(random, 4),
                          random_below(random, 2) ? UINT32_MAX : random_below(random, 9),
                          random_below(random, 2)};
}

/* The costs force an index, allow a scan that may give up, and force a scan. */
static void check_trial(struct trial *trial, uint64_t *random)
{
    static const uint32_t index_costs[] = {0, 1, 1000000};
    cst_text *text = trial->word->text;
    const struct tuning *given = text->tuning;
    struct tuning tuning = *given;
    text->tuning = &tuning;
    tuning.automaton_cost = 0;
    trial->question = random_question(random);
    for (size_t way = 0, faulty; way < COUNT_OF(index_costs); way++) {
        cst_patterns *patterns;
        rows wanted = wanted_results(trial);
        tuning.index_cost = index_costs[way];
        CHECK_OK(cst_patterns_new(trial->source, trial->spans, trial->count, trial->options,
                                  &patterns, &faulty));
        CHECK_OK(cst_search(text, patterns, trial->question,
                            &(cst_options){.threads = text->length > 200 ? 3 : 1}, take_result,
                            trial));
        CHECK_EQUAL(patterns->automaton != NULL, way > 0 || trial->options.iupac);
        CHECK_ROWS(&trial->got, &wanted);
        cst_patterns_free(patterns);
    }
    text->tuning = given;
}

static cst_span random_span(uint32_t n, uint64_t *random)
{
    uint32_t start = random_below(random, n);
    uint32_t most = random_below(random, 3) ? 6 : LONGEST_PATTERN;
    return (cst_span){start, start + 1 + random_below(random, MIN(n - start, most))};
}

static void check_own_factors(const struct word *word)
{
    uint64_t random = word->n;
    for (uint32_t i = 0; i < word->n; i++)
        random = random * 3 + (uint8_t)word->letters[i];
    struct trial trial = {word, word->text, word->letters,
                          .count = word->n ? 1 + random_below(&random, MOST_PATTERNS) : 0};
    for (size_t k = 0; k < trial.count; k++)
        trial.spans[k] = random_span(word->n, &random);
    check_trial(&trial, &random);
}

TEST(searches_for_factors)
{
    for_short_words(check_own_factors, true);
    for_long_words(check_own_factors);
}

/* Factors of either strand, with a few letters changed or made vague. */
static void write_patterns(struct trial *trial, char *letters, uint64_t *random)
{
    static const char codes[] = "NNNRYSWKMBDHVACGTUnrau";
    for (uint32_t k = 0, end = 0; k < trial->count; k++) {
        cst_span factor = random_span(trial->word->n, random);
        uint32_t start = end;
        uint32_t m = factor.end - factor.start;
        trial->spans[k] = (cst_span){start, end += m};
        memcpy(letters + start, trial->word->letters + factor.start, m);
        if (k % 2)
            write_reverse_complement(letters + start, trial->word->letters + factor.start, m,
                                     CST_DNA_OR_RNA);
        for (uint32_t i = start; i < end; i++)
            if (!isalpha(letters[i]) || random_below(random, 2 * (size_t)m) == 0)
                letters[i] = codes[random_below(random, strlen(codes))];
            else if (trial->options.iupac && random_below(random, 4) == 0)
                letters[i] = 'N';
    }
}

TEST(searches_on_both_strands_and_with_iupac_codes)
{
    uint64_t random = 1;
    for (unsigned number = 0; number < 3000; number++) {
        char letters[400];
        char source[MOST_PATTERNS * LONGEST_PATTERN];
        char mask[] = {"\0NGt"[number / 4 % 4], '\0'};
        struct word word = {letters, 1 + random_below(&random, sizeof letters), .masked = mask[0]};
        write_genome(letters, word.n, &random);
        set_case("search %u in %.*s", number, (int)word.n, letters);
        word.text =
            read_text(letters, word.n,
                      (cst_read_options){.format = CST_FORMAT_TEXT, .mask = mask[0] ? mask : NULL});
        oracle_prepare(&word);
        struct tuning tuning = tiny_tuning(&random);
        word.text->tuning = &tuning;
        if (random_below(&random, 2))
            hold_only_packed(word.text);
        cst_molecule molecule;
        CHECK_OK(cst_text_molecule(word.text, &molecule));
        CHECK_EQUAL(molecule, molecule_of(letters, word.n));

        struct trial trial = {&word, .letters = source,
                              .count = 1 + random_below(&random, MOST_PATTERNS),
                              .options = {number & 1, number & 2 ? molecule : CST_NO_NUCLEOTIDES}};
        write_patterns(&trial, source, &random);
        cst_text *patterns;
        CHECK_OK(cst_text_new(source, trial.spans[trial.count - 1].end, 1, &patterns));
        trial.source = patterns;
        check_trial(&trial, &random);
        cst_text_free(patterns);
        cst_text_free(word.text);
        free(word.common);
    }
}

TEST(a_text_and_its_index_are_the_same_molecule)
{
    static const struct {
        const char *letters, *mask;
        cst_molecule molecule;
    } cases[] = {{"ACGT", NULL, CST_DNA},
                 {"acgu", NULL, CST_RNA},
                 {"UUUt", "t", CST_DNA},
                 {"ACGN\303\251", NULL, CST_DNA_OR_RNA},
                 {"ACGTq", NULL, CST_NO_NUCLEOTIDES},
                 {"ACEU", "E", CST_RNA},
                 {"\303\251TP", NULL, CST_NO_NUCLEOTIDES}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        set_case("%s", cases[k].letters);
        cst_text *texts[2] = {read_text(cases[k].letters, strlen(cases[k].letters),
                                        (cst_read_options){.mask = cases[k].mask})};
        byte_vector file = store_index(texts[0]);
        texts[1] = read_text(file.items, file.count, (cst_read_options){0});
        for (size_t i = 0; i < 2; i++) {
            cst_molecule molecule;
            CHECK_OK(cst_text_molecule(texts[i], &molecule));
            CHECK_EQUAL(molecule, cases[k].molecule);
            cst_text_free(texts[i]);
        }
        free(file.items);
    }
}
