#include "output/dot.h"

#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "buffers/escape.h"

enum {
    MAX_NODES = 2000,
    LINE_BYTES = 4000 /* Graphviz refuses a string of 16 KB, and a label over 65,535 points wide */
};

typedef LIST(cst_node) node_list;

static cst_status collect(void *context, const cst_node *node)
{
    node_list *nodes = context;
    APPEND(nodes, *node);
    return nodes->count > MAX_NODES ? CST_STOPPED : CST_OK;
}

/*
 * Whether U+FFFE or U+FFFF starts here. They are valid UTF-8, but XML forbids them, and Graphviz
 * copies them into SVG.
 */
static bool is_forbidden_in_xml(const uint8_t *bytes)
{
    return bytes[0] == 0xef && bytes[1] == 0xbf && bytes[2] >= 0xbe;
}

/*
 * Moves a label to the output as a quoted string. Graphviz expands backslashes and entities in one,
 * and wants valid UTF-8.
 */
static void add_quoted(struct buffer *out, struct buffer *label)
{
    const uint8_t *bytes = (const uint8_t *)buffer_string(label);
    bool valid = u8_check(bytes, label->size) == NULL;
    size_t forbidden_end = 0;
    buffer_add_string(out, "\"");
    for (size_t i = 0, line_start = out->size; i < label->size; i++) {
        if (out->size - line_start >= LINE_BYTES && (!valid || (bytes[i] & 0xc0) != 0x80)) {
            buffer_add_string(out, "\\l\" + \"");
            line_start = out->size;
        }
        if (is_forbidden_in_xml(bytes + i))
            forbidden_end = i + 3;
        if (bytes[i] == '"' || bytes[i] == '\\')
            buffer_format(out, "\\%c", bytes[i]);
        else if (bytes[i] == '&')
            buffer_add_string(out, "&amp;");
        else if (bytes[i] >= 0x80 && (!valid || i < forbidden_end))
            buffer_format(out, "\\\\x%02x", bytes[i]);
        else
            buffer_add(out, &bytes[i], 1);
    }
    buffer_add_string(out, "\"");
    label->size = 0;
}

static const char *style_of(const cst_node *node)
{
    switch (node->kind) {
    case CST_LEAF:
        return "shape=plaintext";
    case CST_BRANCH:
        return "color=black";
    case CST_SQUARE:
        return "color=blue, fontcolor=blue";
    default:
        return "color=blue, peripheries=2";
    }
}

/*
 * Finds a node's parent. Children come first, so it is the next node that is shallower than this
 * one's edge. If the length bounds leave it out, the node hangs from the root.
 */
static size_t parent_of(const node_list *nodes, size_t child, uint32_t min_length)
{
    uint32_t depth = nodes->items[child].parent_length;
    size_t at = depth < min_length ? nodes->count : child + 1;
    while (at < nodes->count && nodes->items[at].length != depth)
        at++;
    return at;
}

static cst_status put_graph(struct table *table, const node_list *nodes)
{
    const struct subject *subject = table->subject;
    struct buffer *out = &table->out;
    struct buffer label = {0};
    cst_status status = CST_OK;
    add_escaped(&label, subject->info.name, strlen(subject->info.name), 0);
    buffer_add_string(&label, ": coverage, nov");
    buffer_add_string(out, "digraph cst {\n  label=");
    add_quoted(out, &label);
    buffer_format(out,
                  ";\n  labelloc=t;\n  ordering=out;\n  edge [arrowhead=none];\n"
                  "  node [shape=box, style=rounded, width=0, height=0];\n"
                  "  n%zu [shape=point, style=filled, width=0.1];\n",
                  nodes->count);
    for (size_t i = 0; status == CST_OK && i < nodes->count; i++) {
        const cst_node *node = &nodes->items[i];
        size_t parent = parent_of(nodes, i, table->options.min_length);
        uint32_t top = parent < nodes->count ? node->parent_length : 0;
        buffer_format(out, "  n%zu [label=\"%u,%u\", %s];\n  n%zu -> n%zu [label=", i,
                      node->coverage, node->nov, style_of(node), parent, i);
        status = add_factor(&label, subject->text, node->start + top, node->start + node->length,
                            table->settings->width, escapes_for(subject->info));
        add_quoted(out, &label);
        buffer_add_string(out, "];\n");
    }
    free(label.bytes);
    buffer_add_string(out, "}");
    return status == CST_OK ? end_row(table) : status;
}

cst_status put_dot_graph(struct table *table)
{
    const struct subject *subject = table->subject;
    node_list nodes = {0};
    cst_status status =
        cst_nodes(subject->text, table->settings->leaves, &table->options, collect, &nodes);
    if (status == CST_STOPPED)
        table_fail(table,
                   "%s: the tree of record '%s' has over 2,000 nodes, too many to draw; keep its "
                   "top with --max-length",
                   subject->file, subject->info.name);
    if (status == CST_OK)
        status = put_graph(table, &nodes);
    free(nodes.items);
    return status;
}
