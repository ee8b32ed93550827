/* The tree itself: its nodes in order, for a visitor or formatted on all threads. */
#include "tree/traversal.h"

enum {
    LOOK_AHEAD = 8
};

struct node_relay {
    bool leaves, only_maximal;
    struct lengths lengths;
    const struct symbols *symbols;
    cst_node_visitor *visit;
    cst_node_formatter *format;
    cst_sink *sink;
    void *context;
};

/* Starts to load a node's factor, which lies anywhere in the text and which most callers spell. */
static void prefetch_factor(const struct symbols *symbols, const cst_node *node)
{
    prefetch_symbol(symbols, node->start);
    prefetch_symbol(symbols, node->start + MIN(node->length, 63));
}

static bool is_wanted(const struct node_relay *relay, const cst_node *node)
{
    return has_length(relay->lengths, node->length) &&
           (!relay->only_maximal || node->kind & MAXIMAL_REPEAT);
}

static cst_node with_public_kind(cst_node node)
{
    node.kind &= ~(uint32_t)MAXIMAL_REPEAT;
    return node;
}

static cst_status sift_wanted(void *context, const cst_node *nodes, size_t count,
                              byte_vector *found)
{
    const struct node_relay *relay = context;
    for (const cst_node *node = nodes; node < nodes + count; node++) {
        cst_node shown = with_public_kind(*node);
        if (is_wanted(relay, node) && !ADD_FINDING(found, shown))
            return CST_NO_MEMORY;
    }
    return CST_OK;
}

static cst_status visit_nodes(void *context, const void *findings, size_t size)
{
    const struct node_relay *relay = context;
    const cst_node *nodes = findings;
    cst_status status = CST_OK;
    for (size_t i = 0, count = size / sizeof *nodes; status == CST_OK && i < count; i++) {
        prefetch_factor(relay->symbols, &nodes[MIN(i + LOOK_AHEAD, count - 1)]);
        status = relay->visit(relay->context, &nodes[i]);
    }
    return status;
}

static cst_status append_formatted(void *found, const void *bytes, size_t size)
{
    return append_bytes(found, bytes, size) ? CST_OK : CST_NO_MEMORY;
}

static cst_status format_nodes(void *context, const cst_node *nodes, size_t count,
                               byte_vector *found)
{
    const struct node_relay *relay = context;
    cst_node kept[NODE_BATCH];
    size_t kept_count = 0;
    assert(count <= NODE_BATCH);
    for (const cst_node *node = nodes; node < nodes + count; node++)
        if (is_wanted(relay, node)) {
            prefetch_factor(relay->symbols, node);
            kept[kept_count++] = with_public_kind(*node);
        }
    return kept_count ? relay->format(relay->context, kept, kept_count, append_formatted, found)
                      : CST_OK;
}

static cst_status write_formatted(void *context, const void *bytes, size_t size)
{
    const struct node_relay *relay = context;
    return relay->sink(relay->context, bytes, size);
}

static cst_status relay_nodes(const cst_text *text, const cst_options *options,
                              struct node_relay relay)
{
    struct tree tree;
    relay.lengths = allowed_lengths(options);
    relay.symbols = &tree.order.symbols;
    struct scope scope = scope_of(relay.lengths);
    scope.leaves = relay.leaves;
    scope.only_maximal = relay.only_maximal;
    scope.exact_parents = true;
    struct sweep_plan plan = {.scope = scope,
                              .least_maximal = relay.only_maximal ? relay.lengths.min : 0,
                              .sift = relay.format ? format_nodes : sift_wanted,
                              .take = relay.format ? write_formatted : visit_nodes,
                              .finds_much = true,
                              .context = &relay};
    cst_status status = tree_build(&tree, text, options, (struct tree_needs){0});
    if (status == CST_OK)
        status = traverse_tree(&tree, &plan);
    tree_free(&tree);
    return status;
}

cst_status cst_nodes(const cst_text *text, bool leaves, const cst_options *options,
                     cst_node_visitor *visit, void *context)
{
    return relay_nodes(text, options,
                       (struct node_relay){leaves, .visit = visit, .context = context});
}

cst_status cst_format_nodes(const cst_text *text, bool leaves, const cst_options *options,
                            cst_node_formatter *format, cst_sink *sink, void *context)
{
    return relay_nodes(
        text, options,
        (struct node_relay){leaves, .format = format, .sink = sink, .context = context});
}

cst_status cst_maximal_repeats(const cst_text *text, const cst_options *options,
                               cst_node_visitor *visit, void *context)
{
    return relay_nodes(
        text, options,
        (struct node_relay){.only_maximal = true, .visit = visit, .context = context});
}

cst_status cst_format_maximal_repeats(const cst_text *text, const cst_options *options,
                                      cst_node_formatter *format, cst_sink *sink, void *context)
{
    return relay_nodes(
        text, options,
        (struct node_relay){
            .only_maximal = true, .format = format, .sink = sink, .context = context});
}
