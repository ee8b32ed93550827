/* The nodes of the tree, the maximal repeats among them, and the summary. */
#include <string.h>

#include "cases/answer.h"

enum {
    MOST_DEFINED = 1500
};

struct node_list {
    cst_node *items;
    size_t count;
};

/* By their symbols, and a factor before its prefixes. */
static int compare_nodes(const void *left, const void *right, void *context)
{
    const struct oracle *oracle = context;
    const cst_node *a = left;
    const cst_node *b = right;
    uint32_t common = common_prefix(oracle, a->start, b->start);
    if (common >= MIN(a->length, b->length))
        return (a->length < b->length) - (a->length > b->length);
    return oracle->symbols[a->start + common] < oracle->symbols[b->start + common] ? -1 : 1;
}

/* Marks the lengths at which a factor at `start` branches, ends, or is half of a square. */
static void mark_explicit(const struct oracle *oracle, const rows *squares, uint32_t start,
                          bool *is_explicit)
{
    memset(is_explicit, false, oracle->n + 1);
    for (uint32_t i = 0; i < oracle->n; i++)
        is_explicit[common_prefix(oracle, start, i)] = true;
    for (size_t cell = 0; cell < squares->count; cell += 3) {
        uint32_t half = squares->items[cell + 2];
        is_explicit[half] |= common_prefix(oracle, start, squares->items[cell]) >= half;
    }
}

static struct node_list all_nodes(const struct oracle *oracle)
{
    rows squares = {0};
    add_squares(&squares, oracle);
    size_t most = 2 * (size_t)oracle->n + squares.count / 3;
    struct node_list nodes = {allocate(most, sizeof *nodes.items), 0};
    bool *is_explicit = allocate(oracle->n + 1, sizeof *is_explicit);
    for (uint32_t start = 0; start < oracle->n; start++) {
        uint32_t seen = seen_before(oracle, start);
        mark_explicit(oracle, &squares, start, is_explicit);
        for (uint32_t length = 1, parent = 0; start + length <= oracle->n; length++) {
            if (is_explicit[length] && length > seen) {
                struct facts facts = facts_of(oracle, start, length);
                CHECK(facts.kind != 0 && nodes.count < most);
                nodes.items[nodes.count++] = (cst_node){
                    start,          facts.last,        length,
                    parent,         facts.occurrences, facts.occurrences - facts.overlaps,
                    facts.coverage, facts.kind};
            }
            parent = is_explicit[length] ? length : parent;
        }
    }
    qsort_r(nodes.items, nodes.count, sizeof *nodes.items, compare_nodes, (void *)oracle);
    free(is_explicit);
    free(squares.items);
    return nodes;
}

static bool is_maximal(const struct oracle *oracle, const cst_node *node)
{
    for (uint32_t i = node->start + 1; node->kind & CST_BRANCH && i < oracle->n; i++)
        if (common_prefix(oracle, node->start, i) >= node->length &&
            (node->start == 0 || common_prefix(oracle, node->start - 1, i - 1) == 0))
            return true;
    return false;
}

struct question {
    cst_options options;
    bool has_leaves, is_formatted;
};

static struct question draw_question(struct asking *asking)
{
    struct question question = {.options = draw_options(asking)};
    question.has_leaves = one_in(asking->draws, 3);
    question.is_formatted = one_in(asking->draws, 2);
    return question;
}

static cst_status format_as_cells(void *context, const cst_node *nodes, size_t count,
                                  cst_sink *sink, void *sink_context)
{
    (void)context;
    return sink(sink_context, nodes, count * sizeof *nodes);
}

static cst_status add_cells(void *list, const void *cells, size_t size)
{
    CHECK(size % sizeof(uint32_t) == 0);
    return add_row(list, size / sizeof(uint32_t), cells);
}

static cst_status ask_nodes(struct asking *asking, rows *got)
{
    struct question q = draw_question(asking);
    return q.is_formatted ? cst_format_nodes(asking->text, q.has_leaves, &q.options,
                                             format_as_cells, add_cells, got)
                          : cst_nodes(asking->text, q.has_leaves, &q.options, add_node_row, got);
}

static cst_status ask_maximal(struct asking *asking, rows *got)
{
    struct question q = draw_question(asking);
    return q.is_formatted ? cst_format_maximal_repeats(asking->text, &q.options, format_as_cells,
                                                       add_cells, got)
                          : cst_maximal_repeats(asking->text, &q.options, add_node_row, got);
}

static void add_nodes(struct asking *asking, bool only_maximal, rows *wanted)
{
    struct question question = draw_question(asking);
    struct oracle oracle = open_oracle(asking->subject->word, CST_NO_NUCLEOTIDES);
    struct node_list nodes = all_nodes(&oracle);
    for (const cst_node *node = nodes.items; node < nodes.items + nodes.count; node++)
        if (in_bounds(question.options, node->length) &&
            (only_maximal ? is_maximal(&oracle, node)
                          : question.has_leaves || node->kind != CST_LEAF))
            add_node_row(wanted, node);
    free(nodes.items);
    oracle_free(&oracle);
}

static void define_nodes(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    add_nodes(asking, false, wanted);
}

static void define_maximal(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    add_nodes(asking, true, wanted);
}

static cst_status add_summary(rows *list, cst_summary summary)
{
    return ADD_ROW(list, summary.alphabet, summary.branches, summary.squares, summary.runs,
                   summary.best_coverage);
}

static cst_status ask_summary(struct asking *asking, rows *got)
{
    cst_summary summary;
    cst_options options = draw_options(asking);
    cst_status status = cst_summarize(asking->text, &options, &summary);
    return status == CST_OK ? add_summary(got, summary) : status;
}

static void define_summary(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    struct oracle oracle = open_oracle(asking->subject->word, CST_NO_NUCLEOTIDES);
    struct node_list nodes = all_nodes(&oracle);
    rows runs = {0};
    add_runs(&runs, &oracle);
    cst_summary summary = {.runs = (uint32_t)runs.count / 3};
    for (const cst_node *node = nodes.items; node < nodes.items + nodes.count; node++) {
        summary.alphabet += node->parent_length == 0;
        summary.branches += (node->kind & CST_BRANCH) != 0;
        summary.squares += (node->kind & CST_SQUARE) != 0;
        if (node->occurrences > 1)
            summary.best_coverage = MAX(summary.best_coverage, node->coverage);
    }
    add_summary(wanted, summary);
    free(runs.items);
    free(nodes.items);
    oracle_free(&oracle);
}

const struct answer nodes_answer = {ask_nodes, define_nodes, .most_defined = MOST_DEFINED};
const struct answer maximal_repeats_answer = {ask_maximal, define_maximal,
                                              .most_defined = MOST_DEFINED};
const struct answer summary_answer = {ask_summary, define_summary, .most_defined = MOST_DEFINED};
