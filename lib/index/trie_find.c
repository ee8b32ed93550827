/* A blind descent, which looks only at the first symbol of each edge, and then one comparison. */
#include "index/index.h"

struct descent {
    const cst_index *index;
    uint32_t number;
    const struct trie_node *node;
    bool damaged;
};

static const struct trie_node *load_node(struct descent *descent, uint32_t number)
{
    const struct trie_node *node =
        stored_view(&descent->index->sections[TRIE_NODES], number, 1, sizeof *node);
    if (node && (uint64_t)node->start + node->length <= descent->index->text->length)
        return node;
    descent->damaged = true;
    return NULL;
}

/* Moves to another node if it is deeper and has `code` just below the current depth. */
static bool step_to(struct descent *descent, uint32_t number, uint32_t code)
{
    const struct trie_node *child = load_node(descent, number);
    if (!child || child->length <= descent->node->length)
        return false;
    uint32_t position = child->start + descent->node->length;
    struct string next;
    descent->damaged |= !text_view(descent->index->text, position, position + 1, &next);
    if (descent->damaged || code_at(&next, 0) != code)
        return false;
    descent->number = number;
    descent->node = child;
    return true;
}

static bool step_down(struct descent *descent, uint32_t code)
{
    /*
     * A node's last child is the node just before it, and its other children are in the table. For
     * a leaf of the trie, the node before is no child. The descent may then go astray, but its last
     * comparison fails.
     */
    uint32_t parent = descent->number;
    if (parent == 0)
        return false;
    if (step_to(descent, parent - 1, code))
        return true;

    const struct stored *table = &descent->index->sections[TRIE_EDGES];
    size_t cells = table->size / sizeof(struct trie_edge);
    size_t at = edge_cell(parent, code, cells);
    for (size_t tried = 0; tried < cells && !descent->damaged; tried++) {
        const struct trie_edge *edge = stored_view(table, at, 1, sizeof *edge);
        descent->damaged |= !edge;
        if (!edge || edge->parent == 0)
            break;
        if (edge->parent == parent && step_to(descent, edge->child, code))
            return true;
        at = at + 1 < cells ? at + 1 : 0;
    }
    return false;
}

bool trie_find(const cst_index *index, const struct string *pattern, struct trie_node *locus)
{
    size_t node_count = index->sections[TRIE_NODES].size / sizeof(struct trie_node);
    struct descent descent = {.index = index, .number = (uint32_t)(node_count - 1)};
    *locus = (struct trie_node){0};
    descent.node = load_node(&descent, descent.number);
    if (!descent.node)
        return false;
    while (descent.node->length < pattern->length)
        if (!step_down(&descent, code_at(pattern, descent.node->length)))
            return !descent.damaged;

    struct string label;
    if (!text_view(index->text, descent.node->start, descent.node->start + pattern->length, &label))
        return false;
    if (memcmp(label.bytes, pattern->bytes, (size_t)pattern->length << pattern->shift) == 0)
        *locus = *descent.node;
    return true;
}
