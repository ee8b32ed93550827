#include "answers/factors.h"

#include "base/radix_sort.h"

bool keep_shortest(factor_list *shortest, struct lengths *lengths, cst_factor factor)
{
    if (factor.length < lengths->max)
        shortest->count = 0;
    lengths->max = factor.length;
    return PUSH(shortest, factor);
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
