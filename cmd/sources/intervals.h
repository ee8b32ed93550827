/* The BED rows of --patterns-at, found by the name of their record. */
#ifndef SOURCES_INTERVALS_H
#define SOURCES_INTERVALS_H

#include "buffers/buffer.h"
#include "sources/files.h"

struct interval {
    char *record; /* as written, which in our own tables is escaped */
    uint32_t start, end;
    uint64_t query;
    const char *file;
    uint64_t line;
    bool record_seen;
};

/* Starts zeroed. */
struct interval_list {
    LIST(struct interval) intervals;
    const char *file; /* being read */
};

/* The list is its context. */
line_taker take_interval_line;

/* Must come between the last line and the first search. */
void sort_intervals(struct interval_list *list);

/* Those of a record, by query. */
struct interval *find_intervals(const struct interval_list *list, const char *record,
                                size_t *count);

void interval_list_free(struct interval_list *list);

#endif
