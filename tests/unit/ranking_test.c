/* The ranked repeats, and the partial covers of both strands. */
#include <string.h>

#include "unit/near_copies.h"
#include "unit/strands.h"

enum {
    MOST_LETTERS = 1500,
    BARRIER = '|'
};

/* A word in which any position can be masked, perhaps followed by its other strand. */
struct board {
    char letters[2 * MOST_LETTERS + 1];
    struct word word;
    bool two_strands;
};

static void set_up(struct board *board, const struct word *word, bool two_strands)
{
    uint32_t n = word->n;
    for (uint32_t i = 0; i < n; i++)
        board->letters[i] = (char)(word->letters[i] == word->masked ? BARRIER : word->letters[i]);
    board->letters[n] = BARRIER;
    write_reverse_complement(board->letters + n + 1, board->letters, n,
                             molecule_of(word->letters, n));
    board->word = (struct word){board->letters, two_strands ? 2 * n + 1 : n, .masked = BARRIER};
    board->two_strands = two_strands;
    oracle_prepare(&board->word);
}

/* Looks for the reverse complement, which lies opposite the factor. */
static bool is_candidate(const struct board *board, uint32_t start, uint32_t length)
{
    for (uint32_t i = 0; board->two_strands && i < start; i++)
        if (common_prefix(&board->word, board->word.n - start - length, i) >= length)
            return false;
    return true;
}

static cst_factor count_factor(const struct word *word, uint32_t start, uint32_t length)
{
    cst_factor factor = {start, length, 0, 0};
    for (uint32_t i = 0, covered_to = 0; i < word->n; i++) {
        if (common_prefix(word, start, i) >= length) {
            factor.occurrences++;
            covered_to = i + length;
        }
        factor.coverage += i < covered_to;
    }
    return factor;
}

static cst_factor best_repeat(const struct board *board, cst_options bounds)
{
    const struct word *word = &board->word;
    cst_factor best = {0};
    for (uint32_t start = 0; start < word->n; start++) {
        uint32_t seen_before = 0;
        uint32_t seen_after = 0;
        for (uint32_t i = 0; i < word->n; i++) {
            uint32_t *longest = i < start ? &seen_before : &seen_after;
            *longest = MAX(*longest, i == start ? 0 : common_prefix(word, start, i));
        }
        for (uint32_t length = seen_before + 1; length <= seen_after; length++) {
            cst_factor factor = count_factor(word, start, length);
            if (in_bounds(bounds, length) && is_candidate(board, start, length) &&
                (factor.coverage > best.coverage ||
                 (factor.coverage == best.coverage && length < best.length)))
                best = factor;
        }
    }
    return best;
}

static void mask_occurrences(struct board *board, cst_factor factor)
{
    struct word *word = &board->word;
    for (uint32_t i = 0; i < word->n; i++)
        if (common_prefix(word, factor.start, i) >= factor.length) {
            memset(board->letters + i, BARRIER, factor.length);
            if (board->two_strands)
                memset(board->letters + word->n - i - factor.length, BARRIER, factor.length);
        }
    free(word->common);
    oracle_prepare(word);
}

static void check_ranking(const struct word *word, bool two_strands, cst_options bounds)
{
    uint32_t count = word->n % 4 ? 1000 : 3;
    struct board board;
    rows got = {0};
    rows wanted = {0};
    set_up(&board, word, two_strands);
    for (cst_factor best;
         wanted.count < 4 * (size_t)count && (best = best_repeat(&board, bounds)).coverage;) {
        CHECK_OK(add_factor_row(&wanted, &best));
        mask_occurrences(&board, best);
    }
    free(board.word.common);
    CHECK_OK(two_strands
                 ? cst_on_both_strands(word->text, molecule_of(word->letters, word->n),
                                       CST_TOP_REPEATS, count, &bounds, add_factor_row, &got)
                 : cst_top_repeats(word->text, count, &bounds, add_factor_row, &got));
    CHECK_ROWS(&got, &wanted);
}

static const cst_options all_bounds[] = {
    {0}, {.min_length = 3}, {.min_length = 2, .max_length = 4}};

static void check_short_rankings(const struct word *word)
{
    for (size_t i = 0; i < COUNT_OF(all_bounds); i++)
        check_ranking(word, false, all_bounds[i]);
}

TEST(ranked_repeats_of_short_words)
{
    for_short_words(check_short_rankings, true);
}

/* Scattered copies of a few elements, as in a genome. */
static void write_elements(char *letters, size_t n, uint64_t *random)
{
    for (size_t i = 0; i < n; i++)
        letters[i] = "ACGT"[random_below(random, 4)];
    for (size_t copies = n / 60; copies > 0; copies--) {
        size_t size = 6 + random_below(random, 25);
        size_t from = 35 * (size_t)random_below(random, 5) + random_below(random, 4);
        char element[32];
        memcpy(element, letters + from, size);
        if (random_below(random, 3) == 0)
            write_reverse_complement(element, letters + from, size, CST_DNA);
        memcpy(letters + random_below(random, n - size), element, size);
    }
}

TEST(ranked_repeats_of_scattered_elements_on_threads)
{
    char letters[MOST_LETTERS];
    uint64_t random = 1;
    for (unsigned number = 0; number < 120; number++) {
        struct word word = {letters, 300 + random_below(&random, number % 2 ? 100 : 500),
                            .masked = number % 3 ? '\0' : 'N'};
        (number % 5 ? write_elements : write_genome)(letters, word.n, &random);
        set_case("ranking %u in %.*s", number, (int)word.n, letters);
        word.text = read_text(
            letters, word.n,
            (cst_read_options){.format = CST_FORMAT_TEXT, .mask = word.masked ? "N" : NULL});
        struct tuning tuning = tiny_tuning(&random);
        word.text->tuning = &tuning;
        check_ranking(
            &word, number % 2,
            (cst_options){5 + random_below(&random, 4), number % 7 ? 0 : 12, 1 + number % 3});
        cst_text_free(word.text);
    }
}

static void check_ranking_of_one_strand(const struct word *word, cst_options bounds)
{
    check_ranking(word, false, bounds);
}

TEST(ranked_repeats_of_near_copies)
{
    for_near_copies(check_ranking_of_one_strand, 400, 200);
}

static void count_trees(void *trees, const cst_phase *phase)
{
    *(unsigned *)trees += strcmp(phase->name, "sorter") == 0;
}

/* The definition, with one tree for each row: other tests hold cst_maximal_covers to its own. */
static rows rank_by_masking(char *letters, uint32_t n, uint32_t count, cst_options bounds)
{
    rows ranking = {0};
    for (bool found = true; found && count > 0; count--) {
        cst_text *text = read_text(letters, n, (cst_read_options){.mask = "N"});
        rows best = {0};
        rows starts = {0};
        CHECK_OK(cst_maximal_covers(text, &bounds, add_factor_row, &best));
        found = best.count > 0;
        if (found)
            add_row(&ranking, 4, best.items);
        for (uint32_t i = 0; found && i + best.items[1] <= n; i++)
            if (memcmp(letters + i, letters + best.items[0], best.items[1]) == 0)
                ADD_ROW(&starts, i);
        for (size_t k = 0; k < starts.count; k++)
            memset(letters + starts.items[k], 'N', best.items[1]);
        free(starts.items);
        free(best.items);
        cst_text_free(text);
    }
    return ranking;
}

/* These have contenders beyond the horizon of the outlooks, and long rows that overlap. */
TEST(long_near_copies_are_ranked_from_one_tree_on_threads)
{
    static char letters[300000];
    uint64_t random = 7;
    for (unsigned trial = 0; trial < 6; trial++) {
        uint32_t n = trial % 2 ? sizeof letters : sizeof letters / 10;
        cst_options bounds = {.min_length = 20, .threads = 2};
        set_case("trial %u", trial);
        write_near_copies(letters, n, trial % 3 ? '\0' : 'N', n / 4, &random);
        cst_text *text = read_text(letters, n, (cst_read_options){.mask = "N"});
        unsigned trees = 0;
        rows got = {0};
        rows wanted = rank_by_masking(letters, n, 8, bounds);
        cst_text_observe(text, count_trees, &trees);
        CHECK_OK(cst_top_repeats(text, 8, &bounds, add_factor_row, &got));
        CHECK_ROWS(&got, &wanted);
        CHECK_EQUAL(trees, 1);
        cst_text_free(text);
    }
}

TEST(a_ranking_of_all_256_bytes_finds_a_barrier)
{
    uint8_t bytes[256 + 5] = {[256] = 255, 255, 255, 7, 7};
    for (unsigned i = 0; i < 256; i++)
        bytes[i] = (uint8_t)i;
    cst_text *text;
    rows got = {0};
    rows wanted = {0};
    CHECK_OK(cst_text_new(bytes, sizeof bytes, 1, &text));
    CHECK_OK(cst_top_repeats(text, 9, NULL, add_factor_row, &got));
    ADD_ROW(&wanted, 255, 1, 4, 4, 7, 1, 3, 3);
    CHECK_ROWS(&got, &wanted);
    cst_text_free(text);
}

static rows on_both_strands(const struct word *word, cst_cover_mode mode, uint32_t amount,
                            cst_options bounds)
{
    rows got = {0};
    CHECK_OK(cst_on_both_strands(word->text, molecule_of(word->letters, word->n), mode, amount,
                                 &bounds, add_factor_row, &got));
    return got;
}

/* A row may be any candidate that is a repeat of the greatest coverage for its length. */
static void check_each_length(const struct word *word, const fact_list *candidates,
                              cst_options bounds)
{
    rows by_length = on_both_strands(word, CST_BEST_BY_LENGTH, 0, bounds);
    rows frontier = {0};
    const uint32_t *row = by_length.items;
    size_t lengths = 0;
    for (size_t from = 0, to = 0; from < candidates->count; from = to) {
        uint32_t greatest = 0;
        uint32_t length = candidates->items[from].length;
        bool listed = false;
        for (; to < candidates->count && candidates->items[to].length == length; to++) {
            struct facts factor = candidates->items[to];
            uint32_t cells[] = {factor.first, length, factor.occurrences, factor.coverage};
            greatest =
                MAX(greatest,
                    factor.occurrences > 1 && in_bounds(bounds, length) ? factor.coverage : 0);
            listed |= 4 * lengths < by_length.count && memcmp(row, cells, sizeof cells) == 0;
        }
        if (greatest == 0)
            continue;
        CHECK(listed && row[3] == greatest);
        if (frontier.count == 0 || greatest > frontier.items[frontier.count - 1])
            add_row(&frontier, 4, row);
        row += 4;
        lengths++;
    }
    CHECK_EQUAL(by_length.count, 4 * lengths);
    free(by_length.items);
    rows got = on_both_strands(word, CST_FRONTIER, 0, bounds);
    CHECK_ROWS(&got, &frontier);
}

static void check_ties(const struct word *word, const fact_list *candidates, cst_options bounds)
{
    rows got;
    rows wanted = {0};
    for (uint32_t alpha = 1; alpha <= 2 * word->n + 1; alpha += 1 + word->n / 3) {
        add_shortest(&wanted, candidates, alpha, false, bounds);
        got = on_both_strands(word, CST_PARTIAL_COVERS, alpha, bounds);
        CHECK_ROWS(&got, &wanted);
    }
    for (size_t i = 0, greatest = 0; i < candidates->count; i++) {
        struct facts factor = candidates->items[i];
        if (factor.occurrences < 2 || !in_bounds(bounds, factor.length) ||
            factor.coverage < greatest)
            continue;
        wanted.count = factor.coverage > greatest ? 0 : wanted.count;
        greatest = factor.coverage;
        ADD_ROW(&wanted, factor.first, factor.length, factor.occurrences, factor.coverage);
    }
    got = on_both_strands(word, CST_MAXIMAL_COVERS, 0, bounds);
    CHECK_ROWS(&got, &wanted);
}

/*
 * With a limit on coverage, the best repeats must be refused if they pass it, and be right if they
 * do not.
 */
static void check_limit_on_coverage(const struct word *word, const struct board *board,
                                    cst_options bounds)
{
    cst_text *text = word->text;
    const struct tuning *given = text->tuning;
    struct tuning limited = *given;
    cst_molecule molecule = molecule_of(word->letters, word->n);
    rows got = {0};
    rows wanted = {0};
    cst_factor best = best_repeat(board, bounds);
    if (best.coverage == 0)
        return;
    for (cst_cover_mode mode = CST_BEST_BY_LENGTH; mode <= CST_TOP_REPEATS; mode++) {
        if (mode == CST_PARTIAL_COVERS)
            continue;
        CHECK_OK(cst_on_both_strands(text, molecule, mode, 4, &bounds, add_factor_row, &wanted));
        text->tuning = &limited;
        limited.most_coverage = best.coverage - 1;
        CHECK_EQUAL(cst_on_both_strands(text, molecule, mode, 4, &bounds, add_factor_row, &got),
                    CST_TOO_MANY);
        limited.most_coverage = best.coverage;
        CHECK_OK(cst_on_both_strands(text, molecule, mode, 4, &bounds, add_factor_row, &got));
        text->tuning = given;
        CHECK_ROWS(&got, &wanted);
    }
}

static void check_both_strands_within(const struct word *word, const cst_options *bounds,
                                      size_t count)
{
    struct board board;
    set_up(&board, word, true);
    fact_list factors = all_factors(&board.word);
    size_t kept = 0;
    for (size_t i = 0; i < factors.count; i++)
        if (is_candidate(&board, factors.items[i].first, factors.items[i].length))
            factors.items[kept++] = factors.items[i];
    factors.count = kept;
    /* In the buckets, every other word counts as too long for a suffix array. */
    const struct tuning *given = word->text->tuning;
    struct tuning tuning = *given;
    if (tuning.forced_sorter == PACKED_BUCKETS && word->n % 2)
        tuning.most_unpacked = 0;
    word->text->tuning = &tuning;
    for (size_t i = 0; i < count; i++) {
        if (word->n % 3 == 0)
            check_limit_on_coverage(word, &board, bounds[i]);
        check_each_length(word, &factors, bounds[i]);
        check_ties(word, &factors, bounds[i]);
        check_ranking(word, true, bounds[i]);
    }
    word->text->tuning = given;
    free(factors.items);
    free(board.word.common);
}

static void check_both_strands(const struct word *word)
{
    check_both_strands_within(word, all_bounds, COUNT_OF(all_bounds));
}

TEST(partial_covers_of_both_strands)
{
    for_genomes(check_both_strands, 600, 12, true);
    for_genomes(check_both_strands, 500, 60, true);
}

static void check_bounded_strands(const struct word *word, cst_options bounds)
{
    check_both_strands_within(word, &bounds, 1);
}

/* An excerpt keeps the spellings, from which the other strand is made. */
TEST(both_strands_beyond_ascii_are_ranked_from_excerpts)
{
    char letters[400];
    uint64_t random = 2;
    for (unsigned trial = 0; trial < 20; trial++) {
        write_elements(letters, sizeof letters, &random);
        rows found[2] = {{0}};
        for (unsigned is_wide = 0; is_wide < 2; is_wide++) {
            letters[sizeof letters - 2] = "~\303"[is_wide];
            letters[sizeof letters - 1] = '\251';
            cst_text *text = read_text(letters, sizeof letters - 1 + is_wide,
                                       (cst_read_options){.format = CST_FORMAT_TEXT});
            struct tuning tuning = tiny_tuning(&random);
            tuning.starts_per_row = 1;
            text->tuning = &tuning;
            CHECK_OK(cst_on_both_strands(text, CST_DNA, CST_TOP_REPEATS, 30,
                                         &(cst_options){.min_length = 4}, add_factor_row,
                                         &found[is_wide]));
            tuning.most_unpacked = sizeof letters;
            CHECK_EQUAL(cst_on_both_strands(text, CST_DNA, CST_FRONTIER, 0,
                                            &(cst_options){.min_length = 999}, add_factor_row,
                                            &found[0]),
                        is_wide ? CST_TOO_LONG : CST_OK);
            cst_text_free(text);
        }
        CHECK(found[0].count > 40);
        CHECK_ROWS(&found[1], &found[0]);
    }
}

TEST(both_strands_of_near_copies)
{
    for_near_copies(check_bounded_strands, 200, 120);
}
