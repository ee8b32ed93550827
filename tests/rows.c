#include "rows.h"

#include <stdio.h>
#include <string.h>

static bool has_enough(const rows *list)
{
    return list->enough > 0 && list->count >= list->enough;
}

cst_status add_row(rows *list, size_t count, const uint32_t *cells)
{
    CHECK(!has_enough(list));
    if (list->count + count >= list->capacity) {
        list->capacity = 2 * (list->count + count) + 64;
        uint32_t *grown = realloc(list->items, list->capacity * sizeof *grown);
        CHECK(grown);
        list->items = grown;
    }
    if (count > 0)
        memcpy(list->items + list->count, cells, count * sizeof *cells);
    list->count += count;
    return has_enough(list) ? CST_STOPPED : CST_OK;
}

void check_rows(const char *file, int line, rows *got, rows *wanted)
{
    for (size_t i = 0; i < MIN(got->count, wanted->count); i++)
        if (got->items[i] != wanted->items[i]) {
            char what[32];
            (void)snprintf(what, sizeof what, "cell %zu", i);
            fail_check(file, line, what, got->items[i], wanted->items[i]);
        }
    check_equal(file, line, "the number of cells", got->count, wanted->count);
    free(got->items);
    free(wanted->items);
    *got = *wanted = (rows){0};
}

cst_status add_node_row(void *context, const cst_node *node)
{
    return ADD_ROW(context, node->start, node->last_start, node->length, node->parent_length,
                   node->occurrences, node->nov, node->coverage, node->kind);
}

cst_status add_factor_row(void *context, const cst_factor *factor)
{
    return ADD_ROW(context, factor->start, factor->length, factor->occurrences, factor->coverage);
}

cst_status add_package_row(void *context, const cst_package *package)
{
    return ADD_ROW(context, package->start, package->min_length, package->max_length,
                   package->reverse);
}

cst_status add_repetition_row(void *context, const cst_repetition *repetition)
{
    return ADD_ROW(context, repetition->start, repetition->end, repetition->period);
}

cst_status add_position_row(void *context, uint32_t start)
{
    return ADD_ROW(context, start);
}

cst_status add_overlap_row(void *context, uint32_t start, uint32_t gap)
{
    return ADD_ROW(context, start, gap);
}

cst_status add_span_row(void *context, const cst_span *span)
{
    return ADD_ROW(context, span->start, span->end);
}

cst_status add_array_row(void *context, const cst_array *array)
{
    return ADD_ROW(context, array->start, array->end, array->period, array->monomer, array->matched,
                   array->unit_start);
}

cst_status add_span_rows(void *context, const cst_span *spans, size_t count)
{
    cst_status status = CST_OK;
    CHECK(count > 0);
    for (size_t i = 0; status == CST_OK && i < count; i++)
        status = add_span_row(context, &spans[i]);
    return status;
}
