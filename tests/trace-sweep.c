/*
 * Prints what the sweep of a short text meets, leaf by leaf, as the example in cst-algorithm(7)
 * shows it: the start, the suffix, its lcp, the depths of its marks, and the nodes that close.
 *
 * Usage: trace-sweep TEXT
 */
#include <stdio.h>

#include "tree/sweep.h"

struct trace {
    const char *text;
    struct sweep sweep;
    char lower[200], upper[200], half[200], closed[200];
};

#define ADD_TO(cell, ...)                                                                          \
    (void)snprintf(strchr(cell, '\0'), sizeof(cell) - strlen(cell), __VA_ARGS__)

/* Delivers a mark twice: to the sweep, and to empty sums, which then show what it added. */
static void note_mark(void *context, struct marker marker, size_t slot, uint32_t position,
                      struct pending *pending)
{
    struct trace *trace = context;
    struct pending own = {.depth_limit = pending->depth_limit};
    if (!pending_init(&own, pending->depths.max_depth, false))
        abort();
    deliver_marks(NULL, marker, slot, position, pending);
    deliver_marks(NULL, marker, slot, position, &own);
    while (own.depths.deepest > 0) {
        struct overlap_sums sums = {0};
        uint32_t depth = own.depths.deepest;
        if (pending_take_deepest(&own, &sums))
            ADD_TO(trace->half, "%s%u", trace->half[0] ? "," : "", depth);
        if ((int32_t)sums.pairs > 0)
            ADD_TO(trace->lower, "%s%u", trace->lower[0] ? "," : "", depth);
        if ((int32_t)sums.pairs < 0)
            ADD_TO(trace->upper, "%s%u", trace->upper[0] ? "," : "", depth);
    }
    pending_free(&own);
}

static cst_status note_nodes(void *context, const void *nodes, size_t size)
{
    struct trace *trace = context;
    FOR_EACH_FINDING (cst_node, node, nodes, size)
        ADD_TO(trace->closed, "%s%.*s", trace->closed[0] ? "," : "", (int)node->length,
               trace->text + node->start);
    return CST_OK;
}

static const char *or_dot(const char *cell)
{
    return cell[0] ? cell : ".";
}

/* Gives the sweep each leaf as a block of its own. */
static cst_status trace_block(void *context, const struct leaf_block *block)
{
    struct trace *trace = context;
    const struct leaf_entry *next = block->entries.items;
    for (uint32_t k = 0; k < block->count; k++) {
        struct leaf_entry entries[64] = {{0}};
        struct leaf_block one = {1, &block->starts[k], &block->lcp_next[k],
                                 .entries.items = entries};
        for (; next->leaf == k && one.entries.count + 1 < COUNT_OF(entries); next++)
            entries[one.entries.count++] = (struct leaf_entry){0, next->entry, next->slot};
        entries[one.entries.count].leaf = 1;
        trace->lower[0] = trace->upper[0] = trace->half[0] = trace->closed[0] = '\0';
        cst_status status = sweep_block(&trace->sweep, &one);
        if (status != CST_OK)
            return status;
        printf("%u %s %u %s %s %s %s\n", (unsigned)block->starts[k], trace->text + block->starts[k],
               block->lcp_next[k], or_dot(trace->lower), or_dot(trace->upper), or_dot(trace->half),
               or_dot(trace->closed));
    }
    return CST_OK;
}

int main(int argc, char **argv)
{
    cst_text *text;
    if (argc != 2 || strlen(argv[1]) >= standard_tuning.least_packed ||
        cst_text_new(argv[1], strlen(argv[1]), 1, &text) != CST_OK)
        return 2;
    struct trace trace = {.text = argv[1]};
    struct sweep_plan plan = {.take = note_nodes, .deliver = note_mark, .context = &trace};
    struct tree tree;
    cst_status status = tree_build(&tree, text, NULL, (struct tree_needs){0});
    struct leaf_source leaves = tree_leaves(&tree);
    sweep_open(&trace.sweep, &plan, &tree, true);
    if (status == CST_OK)
        status = sweep_begin(&trace.sweep, UINT32_MAX);
    if (status == CST_OK)
        status = stream_leaves(&leaves, 0, trace_block, &trace);
    sweep_free(&trace.sweep);
    tree_free(&tree);
    cst_text_free(text);
    return status == CST_OK ? 0 : 1;
}
