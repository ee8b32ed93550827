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
    struct unpacked_leaves leaf;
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

/* Gives the sweep one leaf at a time. */
static cst_status trace_block(void *context, const struct sorted_block *block, uint32_t lcp_before)
{
    struct trace *trace = context;
    (void)lcp_before;
    for (uint32_t k = 0; k < block->count; k++) {
        if (!unpack_leaves(&trace->leaf, block, (struct range){k, k + 1},
                           &trace->sweep.tree->marks.lists, 0))
            return CST_NO_MEMORY;
        trace->lower[0] = trace->upper[0] = trace->half[0] = trace->closed[0] = '\0';
        cst_status status = sweep_unpacked(&trace->sweep, &trace->leaf);
        if (status != CST_OK)
            return status;
        unsigned start = (unsigned)start_of(block->leaves[k]);
        printf("%u %s %u %s %s %s %s\n", start, trace->text + start, lcp_after(block, k),
               or_dot(trace->lower), or_dot(trace->upper), or_dot(trace->half),
               or_dot(trace->closed));
    }
    return CST_OK;
}

int main(int argc, char **argv)
{
    cst_text *text;
    if (argc != 2 || cst_text_new(argv[1], strlen(argv[1]), 1, &text) != CST_OK ||
        cst_text_set_sorter(text, CST_SORTER_LINEAR) != CST_OK)
        return 2;
    struct trace trace = {.text = argv[1]};
    struct sweep_plan plan = {.take = note_nodes, .deliver = note_mark, .context = &trace};
    struct tree tree;
    cst_status status = tree_build(&tree, text, NULL, (struct tree_needs){0});
    struct order_request request = {.marked = tree.marks.lists.occupied, .passes = 1, .slots = 1};
    sweep_open(&trace.sweep, &plan, &tree, true);
    if (status == CST_OK)
        status = sweep_begin(&trace.sweep, UINT32_MAX);
    if (status == CST_OK)
        status = order_walk(&tree.order, &request,
                            &(struct order_visitor){.take = trace_block, .context = &trace});
    unpacked_leaves_free(&trace.leaf);
    sweep_free(&trace.sweep);
    tree_free(&tree);
    cst_text_free(text);
    return status == CST_OK ? 0 : 1;
}
