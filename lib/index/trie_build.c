/*
 * Picks the trie out of the sweep's nodes, which come children first. It keeps those that have a
 * mark, and those at which the paths to marks part ways.
 *
 * A subtrie whose root has been picked is *loose* until the sweep comes to the node that becomes
 * its parent. Meanwhile its *hook* climbs with the sweep: it is the depth of the next node above
 * it.
 *
 * The sweep only sums marks, but the index must list them. So each lower mark also waits here, in a
 * list for its depth, until its node closes and *claims* it.
 */
#include "index/trie_build.h"
#include "base/threads.h"
#include "tree/traversal.h"

enum {
    LOOK_AHEAD = 16
};

/* A finished subtrie, which hangs below the next node to close at depth `hook`. */
struct subtrie {
    uint32_t root, hook;
};

struct trie_builder {
    const struct string *string;
    const struct marks *marks;
    struct stored *sections;
    bool only_marked; /* the sweep leaves out the leaves without markers, to save time */
    VECTOR(struct trie_node) nodes;
    VECTOR(struct trie_edge) edges;
    VECTOR(struct subtrie) loose;

    /* The lower marks that wait for their node, as a linked list of slots + 1 for each depth. */
    uint32_t *waiting;
    uint32_t *next_waiting;
    uint32_vector claimed; /* their slots, node by node */
};

/* Delivers a mark as usual, and also lists a lower mark under its depth. */
static void deliver_and_list(void *context, struct marker marker, size_t slot, uint32_t position,
                             struct pending *pending)
{
    struct trie_builder *builder = context;
    deliver_marks(NULL, marker, slot, position, pending);
    if (marker.weight > 0) {
        uint32_t depth = lower_mark_depth(marker.group->longest, position);
        assert(depth <= builder->marks->longest_run && slot < builder->marks->lists.slot_count);
        builder->next_waiting[slot] = builder->waiting[depth];
        builder->waiting[depth] = (uint32_t)slot + 1;
    }
}

static void prefetch_list(void *context, size_t slot, uint32_t depth)
{
    const struct trie_builder *builder = context;
    prefetch(&builder->waiting[depth]);
    prefetch(&builder->next_waiting[slot]);
}

/* Returns how many loose subtries hang right below the node that closes at this depth. */
static size_t count_children(const struct trie_builder *builder, uint32_t depth)
{
    size_t first = builder->loose.count;
    while (first > 0 && builder->loose.items[first - 1].hook == depth)
        first--;
    return builder->loose.count - first;
}

/*
 * Whether a lower mark waits at a node. Only a node with pairs can have one. That is tested first,
 * since it lies in a run, and `waiting` reaches no deeper than the longest run.
 */
static bool has_lower_mark(const struct trie_builder *builder, const cst_node *node)
{
    return node->nov != node->occurrences && builder->waiting[node->length];
}

/*
 * Returns an occurrence of a node that does not depend on the unmarked leaves: a child's, or a
 * lower mark's.
 */
static uint32_t marked_start(const struct trie_builder *builder, const cst_node *node,
                             size_t children)
{
    if (children > 0)
        return builder->nodes.items[builder->loose.items[builder->loose.count - 1].root].start;
    struct entry entry = builder->marks->lists.in_slot[builder->waiting[node->length] - 1];
    cst_repetition run = marker_of(builder->marks, entry).group->longest;
    return run.end - run.period - node->length;
}

/*
 * Adds a node with the last `children` loose subtries below it, and makes it loose in their place.
 */
static bool add_node(struct trie_builder *builder, const cst_node *node, size_t children)
{
    uint32_t start = builder->only_marked && node->length > 0
                         ? marked_start(builder, node, children)
                         : node->start;
    uint32_t number = (uint32_t)builder->nodes.count;
    uint32_t first_mark = (uint32_t)builder->claimed.count;
    builder->loose.count -= children;
    for (size_t k = children; k-- > 0;) {
        uint32_t child = builder->loose.items[builder->loose.count + k].root;
        first_mark = builder->nodes.items[child].first_mark;
        if (child + 1 < number && !PUSH(&builder->edges, (struct trie_edge){number, child}))
            return false;
    }
    if (has_lower_mark(builder, node))
        for (uint32_t *next = &builder->waiting[node->length]; *next;
             *next = builder->next_waiting[*next - 1])
            if (!PUSH(&builder->claimed, *next - 1))
                return false;

    struct stored_sums sums = {node->occurrences - node->nov,
                               node->coverage - node->nov * node->length};
    return PUSH(&builder->nodes, (struct trie_node){start, node->length, sums, first_mark,
                                                    (uint32_t)builder->claimed.count}) &&
           PUSH(&builder->loose, (struct subtrie){number, node->parent_length});
}

/*
 * Whether a node with one child and no lower mark has an upper mark: nothing else can change its
 * count of pairs.
 */
static bool has_upper_mark(const struct trie_builder *builder, const cst_node *node)
{
    uint32_t child = builder->loose.items[builder->loose.count - 1].root;
    return node->occurrences - node->nov != builder->nodes.items[child].sums.pairs;
}

static cst_status pick_nodes(void *context, const void *nodes, size_t size)
{
    struct trie_builder *builder = context;
    FOR_EACH_FINDING (cst_node, node, nodes, size) {
        size_t children = count_children(builder, node->length);
        if (children > 1 || has_lower_mark(builder, node) ||
            (children == 1 && has_upper_mark(builder, node))) {
            if (!add_node(builder, node, children))
                return CST_NO_MEMORY;
        } else if (children == 1) {
            builder->loose.items[builder->loose.count - 1].hook = node->parent_length;
        }
    }
    return CST_OK;
}

/*
 * Turns the claimed slots into stored marks, in the same memory. The marks are larger, so it goes
 * from the last.
 */
static bool store_lower_marks(struct trie_builder *builder, struct stored *section)
{
    size_t at = builder->claimed.count;
    if (!RESERVE(&builder->claimed, at * (sizeof(struct lower_mark) / sizeof(uint32_t) - 1)))
        return false;
    uint32_t *slots = builder->claimed.items;
    *section = (struct stored){.bytes = slots, .size = at * sizeof(struct lower_mark)};
    builder->claimed = (uint32_vector){0};

    /* A node's own marks follow those of the node before it. */
    const struct trie_node *nodes = builder->nodes.items;
    const struct entry *in_slot = builder->marks->lists.in_slot;
    for (size_t number = builder->nodes.count - 1; at-- > 0;) {
        while (number > 0 && nodes[number - 1].end_mark > at)
            number--;
        if (at >= LOOK_AHEAD)
            prefetch(&in_slot[slots[at - LOOK_AHEAD]]);
        struct marker marker = marker_of(builder->marks, in_slot[slots[at]]);
        uint32_t period = marker.group->longest.period;
        struct lower_mark lower = {nodes[number].length + period, period, marker.group->first_run,
                                   marker.weight};
        memcpy((char *)slots + at * sizeof lower, &lower, sizeof lower);
    }
    return true;
}

/*
 * Stores the hash table of the children that are not just before their parent. It is part of the
 * format, and has a fixed size, so it is no hash_table.
 */
static bool store_edges(const struct trie_builder *builder, struct stored *section)
{
    size_t cells = builder->edges.count * 2;
    struct trie_edge *table = new_zeroed_array(cells, sizeof *table);
    *section = (struct stored){.bytes = table, .size = cells * sizeof *table};
    for (size_t i = 0; table && i < builder->edges.count; i++) {
        struct trie_edge edge = builder->edges.items[i];
        uint32_t code = code_at(builder->string, builder->nodes.items[edge.child].start +
                                                     builder->nodes.items[edge.parent].length);
        size_t at = edge_cell(edge.parent, code, cells);
        while (table[at].parent)
            at = at + 1 < cells ? at + 1 : 0;
        table[at] = edge;
    }
    return table != NULL;
}

static cst_status store_marks_or_edges(void *context, unsigned edges)
{
    struct trie_builder *builder = context;
    bool stored = edges ? store_edges(builder, &builder->sections[TRIE_EDGES])
                        : store_lower_marks(builder, &builder->sections[LOWER_MARKS]);
    return stored ? CST_OK : CST_NO_MEMORY;
}

cst_status trie_build(struct tree *tree, struct stored *sections)
{
    const cst_text *text = tree->order.text;
    /*
     * Without the unmarked leaves a node may start elsewhere, and so the file has other bytes. A
     * short text gains nothing by that.
     */
    struct trie_builder builder = {
        .string = &tree->order.symbols.string,
        .marks = &tree->marks,
        .sections = sections,
        .only_marked = !uses_array(&tree->order) && text->length / 2 >= text->tuning->least_part,
        .waiting = new_zeroed_dense_array((size_t)tree->marks.longest_run + 1, sizeof(uint32_t)),
        .next_waiting = new_dense_array(tree->marks.lists.slot_count, sizeof(uint32_t))};
    struct sweep_plan plan = {.scope.leaves = builder.only_marked,
                              .take = pick_nodes,
                              .only_marked = builder.only_marked,
                              .deliver = deliver_and_list,
                              .foresee = prefetch_list,
                              .context = &builder};
    cst_status status =
        builder.waiting && builder.next_waiting ? traverse_tree(tree, &plan) : CST_NO_MEMORY;
    if (status == CST_OK && !add_node(&builder, &(cst_node){0}, builder.loose.count))
        status = CST_NO_MEMORY;
    free(builder.waiting);
    free(builder.next_waiting);
    free(builder.loose.items);
    sections[SUFFIXES] = (struct stored){.bytes = order_take_array(&tree->order),
                                         .size = text->length * sizeof(uint32_t)};
    position_lists_forget_positions(&tree->marks.lists);

    if (status == CST_OK)
        status = run_tasks(2, tree->order.threads, store_marks_or_edges, &builder);
    sections[TRIE_NODES] = (struct stored){.bytes = builder.nodes.items,
                                           .size = builder.nodes.count * sizeof(struct trie_node)};
    free(builder.edges.items);
    free(builder.claimed.items);
    return status;
}
