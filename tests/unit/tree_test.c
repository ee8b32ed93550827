#include <string.h>

#include "unit/words.h"

struct tree_check {
    const struct word *word;
    cst_node previous;
    uint64_t factors; /* on all edges */
    cst_summary summary;
};

/* In the order of the nodes, a factor comes before its prefixes. */
static bool comes_before(const struct word *word, const cst_node *a, const cst_node *b)
{
    int order =
        memcmp(word->letters + a->start, word->letters + b->start, MIN(a->length, b->length));
    return order ? order < 0 : a->length > b->length;
}

static cst_status check_node(void *context, const cst_node *node)
{
    struct tree_check *check = context;
    struct facts facts = facts_of(check->word, node->start, node->length);
    CHECK(node->kind != 0 && node->parent_length < node->length);
    CHECK_EQUAL(node->kind, facts.kind);
    CHECK_EQUAL(node->start, facts.first);
    CHECK_EQUAL(node->last_start, facts.last);
    CHECK_EQUAL(node->occurrences, facts.occurrences);
    CHECK_EQUAL(node->nov, facts.occurrences - facts.overlaps);
    CHECK_EQUAL(node->coverage, facts.coverage);
    CHECK(!node->parent_length || facts_of(check->word, node->start, node->parent_length).kind);
    CHECK(!check->previous.length || comes_before(check->word, &check->previous, node));

    /* A node missing from the edge would show in the counts at its top. */
    struct facts top = facts_of(check->word, node->start, node->parent_length + 1);
    CHECK_EQUAL(top.occurrences, node->occurrences);
    CHECK_EQUAL(top.coverage, node->coverage - (node->length - top.length) * node->nov);

    check->previous = *node;
    check->factors += node->length - node->parent_length;
    check->summary.alphabet += node->parent_length == 0;
    check->summary.branches += (node->kind & CST_BRANCH) != 0;
    check->summary.squares += (node->kind & CST_SQUARE) != 0;
    if (node->occurrences > 1)
        check->summary.best_coverage = MAX(check->summary.best_coverage, node->coverage);
    return CST_OK;
}

/* Adds the distinct squares and returns the number of distinct factors. */
static uint64_t list_squares(const struct word *word, rows *squares)
{
    uint64_t factors = 0;
    for (uint32_t start = 0; start < word->n; start++) {
        uint32_t seen = 0;
        for (uint32_t i = 0; i < start; i++)
            seen = MAX(seen, common_prefix(word, start, i));
        factors += common_prefix(word, start, start) - seen;
        for (uint32_t half = seen / 2 + 1; start + 2 * half <= word->n; half++)
            if (common_prefix(word, start, start + half) >= half)
                ADD_ROW(squares, start, start + 2 * half, half);
    }
    return factors;
}

/* Of two runs with one start, the one of the shorter period ends first. */
static void list_runs(const struct word *word, rows *runs)
{
    for (uint32_t start = 0; start < word->n; start++)
        for (uint32_t period = 1; start + 2 * period <= word->n; period++) {
            uint32_t end = start + period + common_prefix(word, start, start + period);
            if (end - start >= 2 * period &&
                (start == 0 || common_prefix(word, start - 1, start - 1 + period) == 0) &&
                period_of(word, start, end) == period)
                ADD_ROW(runs, start, end, period);
        }
}

static void check_tree(const struct word *word)
{
    struct tree_check check = {.word = word};
    rows got = {0};
    rows squares = {0};
    rows runs = {0};
    CHECK_OK(cst_nodes(word->text, true, NULL, check_node, &check));
    CHECK_EQUAL(check.factors, list_squares(word, &squares));
    CHECK_EQUAL(check.summary.squares, squares.count / 3);
    list_runs(word, &runs);
    check.summary.runs = (uint32_t)runs.count / 3;

    cst_summary summary;
    CHECK_OK(cst_summarize(word->text, NULL, &summary));
    CHECK(memcmp(&summary, &check.summary, sizeof summary) == 0);
    CHECK_OK(cst_runs(word->text, NULL, add_repetition_row, &got));
    CHECK_ROWS(&got, &runs);
    CHECK_OK(cst_squares(word->text, NULL, add_repetition_row, &got));
    CHECK_ROWS(&got, &squares);
}

TEST(nodes_runs_and_squares_of_short_words)
{
    for_short_words(check_tree, true);
}

TEST(nodes_runs_and_squares_of_long_words)
{
    for_long_words(check_tree);
}

static const char figure_text[] = "aaabaabaabaaabaaaa";

static cst_status check_figure_node(void *context, const cst_node *node)
{
    static const struct {
        const char *factor;
        uint32_t coverage, nov, kind;
    } figure[] = {{"aaabaa", 12, 2, CST_BRANCH},
                  {"aaa", 10, 3, CST_BRANCH},
                  {"aabaaa", 10, 1, CST_BRANCH},
                  {"aabaabaa", 11, 1, CST_BRANCH},
                  {"aabaa", 15, 1, CST_BRANCH},
                  {"aaba", 14, 2, CST_SQUARE},
                  {"aab", 12, 4, CST_SQUARE},
                  {"aa", 14, 5, CST_BRANCH | CST_SQUARE},
                  {"abaaa", 9, 1, CST_BRANCH},
                  {"abaabaa", 10, 1, CST_BRANCH},
                  {"abaa", 14, 2, CST_BRANCH | CST_SQUARE},
                  {"aba", 12, 4, CST_SQUARE},
                  {"a", 14, 14, CST_BRANCH | CST_SQUARE},
                  {"baaa", 8, 2, CST_BRANCH | CST_SQUARE},
                  {"baabaa", 9, 1, CST_BRANCH},
                  {"baa", 12, 4, CST_BRANCH | CST_SQUARE}};
    size_t at = (*(size_t *)context)++;
    CHECK(at < COUNT_OF(figure));
    set_case("%s", figure[at].factor);
    CHECK_EQUAL(node->length, strlen(figure[at].factor));
    CHECK(memcmp(figure_text + node->start, figure[at].factor, node->length) == 0);
    CHECK_EQUAL(node->coverage, figure[at].coverage);
    CHECK_EQUAL(node->nov, figure[at].nov);
    CHECK_EQUAL(node->kind, figure[at].kind);
    return CST_OK;
}

TEST(the_16_annotated_nodes_of_figure_1)
{
    cst_text *text;
    size_t count = 0;
    CHECK_OK(cst_text_new(figure_text, strlen(figure_text), 1, &text));
    CHECK_OK(cst_nodes(text, false, NULL, check_figure_node, &count));
    CHECK_EQUAL(count, 16);
    cst_text_free(text);
}
