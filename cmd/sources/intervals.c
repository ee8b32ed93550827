#include "sources/intervals.h"

#include <stdlib.h>
#include <string.h>

#include "buffers/escape.h"

static bool starts_with_word(const char *line, const char *word)
{
    size_t size = strlen(word);
    return strncmp(line, word, size) == 0 && (line[size] == ' ' || line[size] == '\0');
}

/* Reads the field after the separator at `*at`. */
static bool scan_position(const char **at, const char *separators, uint32_t *position)
{
    const char *digits = *at + strspn(*at, separators);
    size_t size = strspn(digits, "0123456789");
    unsigned long long value = strtoull(digits, NULL, 10);
    *at = digits + size;
    *position = (uint32_t)value;
    return size > 0 && value <= UINT32_MAX && (**at == '\0' || **at == '\t' || **at == ' ');
}

const char *take_interval_line(void *context, const char *line, uint64_t number)
{
    struct interval_list *list = context;
    if (line[0] == '#')
        return NULL;
    /* BED allows spaces between fields, but with tabs a name may hold spaces. */
    const char *separators = strchr(line, '\t') ? "\t" : " ";
    size_t name_size = strcspn(line, separators);
    const char *at = line + name_size;
    struct interval interval = {
        .query = list->intervals.count + 1, .file = list->file, .line = number};
    if (name_size == 0 || !scan_position(&at, separators, &interval.start) ||
        !scan_position(&at, separators, &interval.end))
        return starts_with_word(line, "track") || starts_with_word(line, "browser")
                   ? NULL
                   : "not a BED row; it must start with a record's name, a start and an end";
    if (interval.end <= interval.start)
        return "the interval is empty; its end, which is excluded, must be above its start";
    interval.record = copy_string(line, name_size);
    APPEND(&list->intervals, interval);
    return NULL;
}

static int compare_intervals(const void *left, const void *right)
{
    const struct interval *a = left, *b = right;
    int order = strcmp(a->record, b->record);
    return order ? order : (a->query > b->query) - (a->query < b->query);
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

void interval_list_free(struct interval_list *list)
{
    for (size_t i = 0; i < list->intervals.count; i++)
        free(list->intervals.items[i].record);
    free(list->intervals.items);
}
