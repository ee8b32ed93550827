#include "sources/intervals.h"

#include <stdlib.h>
#include <string.h>

#include "buffers/escape.h"

static int compare_intervals(const void *left, const void *right)
{
    const struct interval *a = left, *b = right;
    int order = strcmp(a->record, b->record);
    return order ? order : (a->number > b->number) - (a->number < b->number);
}

void sort_intervals(struct interval_list *list)
{
    if (list->intervals.count > 0)
        qsort(list->intervals.items, list->intervals.count, sizeof(struct interval),
              compare_intervals);
}

/* The first interval whose name compares with `name` as at least `least`. */
static size_t bisect(const struct interval_list *list, const char *name, int least)
{
    size_t low = 0;
    for (size_t high = list->intervals.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(list->intervals.items[middle].record, name) < least)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct interval *find_intervals(const struct interval_list *list, const char *record, size_t *count)
{
    struct buffer cell = {0};
    add_escaped(&cell, record, strlen(record), ESCAPE_CELL_START);
    /* Our own tables escape a name, and other programs write it as it is. */
    const char *const spellings[] = {buffer_string(&cell), record};
    size_t first = 0;
    *count = 0;
    for (size_t i = 0; i < 2 && *count == 0; i++) {
        first = bisect(list, spellings[i], 0);
        *count = bisect(list, spellings[i], 1) - first;
    }
    free(cell.bytes);
    return *count ? &list->intervals.items[first] : NULL;
}

const struct interval *first_unseen(const struct interval_list *list)
{
    const struct interval *first = NULL;
    for (size_t i = 0; i < list->intervals.count; i++) {
        const struct interval *interval = &list->intervals.items[i];
        if (!interval->record_seen && (!first || interval->number < first->number))
            first = interval;
    }
    return first;
}

void interval_list_free(struct interval_list *list)
{
    for (size_t i = 0; i < list->intervals.count; i++) {
        free(list->intervals.items[i].record);
        free(list->intervals.items[i].name);
    }
    free(list->intervals.items);
}
