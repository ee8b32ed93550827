#include "repeats/repetitions.h"

#include "base/radix_sort.h"

bool add_repetitions(repetition_list *list, const cst_repetition *repetitions, size_t count)
{
    if (!RESERVE(list, count))
        return false;
    for (size_t i = 0; i < count; i++)
        list->items[list->count++] = repetitions[i];
    return true;
}

/*
 * Few repetitions share a start, so sorting those few by their ends costs less than a second key.
 */
bool sort_by_start_and_end(repetition_list *list)
{
    if (!SORT_BY(list, start))
        return false;
    for (size_t first = 0, end = 0; first < list->count; first = end) {
        while (end < list->count && list->items[end].start == list->items[first].start)
            end++;
        repetition_list same_start = {.items = list->items + first, .count = end - first};
        if (same_start.count > 1 && !SORT_BY(&same_start, end))
            return false;
    }
    return true;
}
