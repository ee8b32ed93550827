#include "sources/intervals.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "buffers/escape.h"
#include "console/messages.h"

static int compare_intervals(const void *left, const void *right)
{
    const struct interval *a = left;
    const struct interval *b = right;
    int order = strcmp(a->record, b->record);
    return order ? order : COMPARE(a->number, b->number);
}

void sort_intervals(struct interval_list *list)
{
    if (list->intervals.count > 0)
        qsort(list->intervals.items, list->intervals.count, sizeof(struct interval),
              compare_intervals);
}

/* Returns the first interval whose name compares with `name` as at least `least`. */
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

static bool is_met(const struct interval *reading)
{
    return reading->record_seen && !reading->misses_record;
}

/* Returns, for each number, how many of its readings were met. The caller frees the counts. */
static uint8_t *count_readings_met(const struct interval_list *list)
{
    uint8_t *met = calloc(list->numbered + 1, sizeof *met);
    if (!met)
        fail_for_memory();
    for (size_t i = 0; i < list->intervals.count; i++)
        if (is_met(&list->intervals.items[i]))
            met[list->intervals.items[i].number]++;
    return met;
}

static bool is_reported_before(const struct interval *a, const struct interval *b)
{
    return a->number != b->number ? a->number < b->number : strlen(a->record) < strlen(b->record);
}

const struct interval *first_unmet(const struct interval_list *list)
{
    uint8_t *met = count_readings_met(list);
    const struct interval *first = NULL;
    for (size_t i = 0; i < list->intervals.count; i++) {
        const struct interval *reading = &list->intervals.items[i];
        if (met[reading->number] == 0 && (!first || is_reported_before(reading, first)))
            first = reading;
    }
    free(met);
    return first;
}

void warn_of_two_readings(const struct interval_list *list)
{
    uint8_t *met = count_readings_met(list);
    for (size_t i = 0; i < list->intervals.count; i++) {
        const struct interval *reading = &list->intervals.items[i];
        if (met[reading->number] < 2)
            continue;
        if (reading->line)
            warn("%s:%" PRIu64 ": the name fits one record with its quotes or padding and another "
                 "without, and both are taken; rename one",
                 reading->file, reading->line);
        else
            warn("--region %s: this names one record and a stretch of another, and both are "
                 "analysed; put the name that you mean in braces, as in {NAME} or {NAME}:FROM-TO",
                 reading->file);
        break;
    }
    free(met);
}

void interval_list_free(struct interval_list *list)
{
    for (size_t i = 0; i < list->intervals.count; i++) {
        free(list->intervals.items[i].record);
        free(list->intervals.items[i].name);
    }
    free(list->intervals.items);
}
