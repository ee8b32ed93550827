/* cst-build(1): the nodes of the tree, its totals, its index, or a graph of it. */
#include "options/command_line.h"
#include "output/dot.h"
#include "workers/analysis.h"

enum {
    USUAL_ROW_SIZE = 128,
    MOST_SHARED_WIDTH = 200
};

static cst_status put_node(void *context, const cst_node *node)
{
    static const char *const kinds[] = {[CST_BRANCH] = "branch",
                                        [CST_SQUARE] = "square",
                                        [CST_BRANCH | CST_SQUARE] = "branch+square",
                                        [CST_LEAF] = "leaf"};
    struct table *table = context;
    begin_row(table, node->start, node->start + node->length);
    PUT_NUMBERS(table, node->length, node->parent_length, node->occurrences, node->nov,
                node->coverage);
    put_cell(table, kinds[node->kind]);
    put_factor(table, node->start, node->start + node->length);
    return end_row(table);
}

static cst_status format_nodes(void *context, const cst_node *nodes, size_t count, cst_sink *sink,
                               void *sink_context)
{
    struct table draft = draft_table(context, count * USUAL_ROW_SIZE);
    cst_status status = CST_OK;
    for (size_t i = 0; status == CST_OK && i < count; i++)
        status = put_node(&draft, &nodes[i]);
    if (status == CST_OK)
        status = sink(sink_context, draft.out.bytes, draft.out.size);
    table_free(&draft);
    return status;
}

/*
 * Writes the rows of all nodes. Rows that other threads format wait in memory, so very wide ones
 * are made one by one instead.
 */
static cst_status put_nodes(struct table *table)
{
    const cst_text *text = table->subject->text;
    const cst_options *options = &table->options;
    bool leaves = table->settings->leaves;
    bool maximal = table->settings->maximal;
    if (options->threads == 1 || table->settings->width > MOST_SHARED_WIDTH)
        return maximal ? cst_maximal_repeats(text, options, put_node, table)
                       : cst_nodes(text, leaves, options, put_node, table);
    return maximal ? cst_format_maximal_repeats(text, options, format_nodes, put_bytes, table)
                   : cst_format_nodes(text, leaves, options, format_nodes, put_bytes, table);
}

static cst_status put_summary(struct table *table)
{
    cst_summary summary;
    cst_status status = cst_summarize(table->subject->text, &table->options, &summary);
    if (status != CST_OK)
        return status;
    begin_whole_row(table);
    PUT_NUMBERS(table, summary.alphabet, summary.branches, summary.squares, summary.runs,
                summary.best_coverage);
    return end_row(table);
}

static cst_status put_index(struct table *table, _Atomic uint64_t *records)
{
    cst_index *index;
    cst_status status = cst_index_new(table->subject->text, &table->options, &index);
    if (status == CST_OK)
        status = cst_index_write(index, put_bytes, table);
    cst_index_free(index);
    ++*records;
    return status;
}

static void refuse_terminal(struct sink *sink, void *context)
{
    (void)context;
    if (sink->is_terminal)
        bad_usage("an index is binary and would garble the terminal; use -o FILE or a pipe");
}

static void end_index(struct table *table, void *context)
{
    const _Atomic uint64_t *records = context;
    if (cst_index_write_end(*records, put_bytes, table) != CST_OK)
        fail("an index needs a little-endian processor");
}

static cst_status analyse(struct table *table, void *context)
{
    switch (table->settings->mode) {
    case MODE_SUMMARY:
        return put_summary(table);
    case MODE_INDEX:
        return put_index(table, context);
    case MODE_DOT:
        return put_dot_graph(table);
    default:
        return put_nodes(table);
    }
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&cst_build_tool, argc, argv);
    enum mode mode = settings->mode;
    _Atomic uint64_t records_indexed = 0;
    struct analysis analysis = {.own_bytes_a_symbol = mode == MODE_INDEX ? BYTES_OF_INDEX : 0,
                                .input.takes_oversize =
                                    mode == MODE_DEFAULT || mode == MODE_SUMMARY,
                                .analyse = analyse,
                                .context = &records_indexed};
    if (mode == MODE_DEFAULT)
        analysis.columns = "length\tparent_length\toccurrences\tnov\tcoverage\tkind\tfactor";
    if (mode == MODE_SUMMARY)
        analysis.columns = "alphabet\tbranches\tsquares\truns\tbest_coverage";
    if (mode == MODE_INDEX) {
        analysis.start = refuse_terminal;
        analysis.finish = end_index;
    }
    run_analysis(settings, &analysis);
    return 0;
}
