#include "answers/factors.h"

#include "base/radix_sort.h"

bool offer_shortest(struct shortest_factors *shortest, byte_vector *found, cst_factor factor)
{
    if (factor.length < READ_BOUND(shortest->max_length))
        SET_BOUND(shortest->max_length, factor.length);
    return ADD_FINDING(found, factor);
}

cst_status take_shortest(void *context, const void *findings, size_t size)
{
    factor_list *kept = &((struct shortest_factors *)context)->found;
    FOR_EACH_FINDING (cst_factor, factor, findings, size) {
        if (kept->count > 0 && factor->length < kept->items[0].length)
            kept->count = 0;
        if ((kept->count == 0 || factor->length == kept->items[0].length) && !PUSH(kept, *factor))
            return CST_NO_MEMORY;
    }
    return CST_OK;
}

cst_status report_factors(cst_status status, factor_list *factors, cst_factor_visitor *visit,
                          void *context)
{
    if (status == CST_OK && !(SORT_BY(factors, start) && SORT_BY(factors, length)))
        status = CST_NO_MEMORY;
    for (size_t i = 0; status == CST_OK && i < factors->count; i++)
        status = visit(context, &factors->items[i]);
    free(factors->items);
    return status;
}
