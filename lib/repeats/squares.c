/* Each distinct square, in text order. */
#include "repeats/repetitions.h"
#include "tree/traversal.h"

/*
 * Flags the depth of a whole square, and not of its half as usual: the half may first occur further
 * left than the square does.
 */
static void deliver_whole_square(void *context, struct marker marker, size_t slot,
                                 uint32_t position, struct pending *pending)
{
    (void)context, (void)slot;
    uint32_t half = last_square_half(marker.group->longest, position);
    if (half > 0)
        pending_flag(pending, 2 * half);
}

static cst_status sift_squares(void *context, const cst_node *nodes, size_t count,
                               byte_vector *found)
{
    (void)context;
    for (const cst_node *node = nodes; node < nodes + count; node++) {
        cst_repetition square = {node->start, node->start + node->length, node->length / 2};
        if (node->kind & CST_SQUARE && !ADD_FINDING(found, square))
            return CST_NO_MEMORY;
    }
    return CST_OK;
}

static cst_status take_squares(void *list, const void *findings, size_t size)
{
    return add_repetitions(list, findings, size / sizeof(cst_repetition)) ? CST_OK : CST_NO_MEMORY;
}

cst_status cst_squares(const cst_text *text, const cst_options *options,
                       cst_repetition_visitor *visit, void *context)
{
    repetition_list squares = {0};
    struct sweep_plan plan = {.scope.leaves = true,
                              .sift = sift_squares,
                              .take = take_squares,
                              .deliver = deliver_whole_square,
                              .context = &squares};
    cst_status status = traverse_text(text, options, &plan);
    if (status == CST_OK && !sort_by_start_and_end(&squares))
        status = CST_NO_MEMORY;
    for (size_t i = 0; status == CST_OK && i < squares.count; i++)
        status = visit(context, &squares.items[i]);
    free(squares.items);
    return status;
}
