/*
 * A record's name may hold a colon, as those from bedtools getfasta do. So an argument is listed
 * twice, under one number: as a whole name, and as NAME:RANGE. Even a bad range waits until it is
 * known that no record has the whole name.
 */
#include "sources/regions.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#include "console/messages.h"
#include "sources/bed_file.h"

static bool scan_bound(const char *text, const char *end, uint32_t if_absent, uint32_t *bound)
{
    struct buffer digits = {0};
    for (const char *at = text; at < end; at++)
        buffer_add(&digits, at, *at != ',');
    *bound = if_absent;
    bool is_bound = text == end || scan_size(buffer_string(&digits), bound);
    free(digits.bytes);
    return is_bound;
}

/* A FROM of 0, or above TO, leaves the start at or above the end. */
static bool scan_range(const char *text, struct interval *region)
{
    const char *dash = strchrnul(text, '-'), *end = strchr(dash, '\0');
    bool is_range = strspn(text, "-") < strlen(text) && scan_bound(text, dash, 1, &region->start) &&
                    scan_bound(dash + (*dash == '-'), end, UINT32_MAX, &region->end);
    region->start--;
    return is_range;
}

static void add_argument(struct interval_list *regions, const char *argument)
{
    struct interval region = {copy_string(argument, SIZE_MAX), .end = UINT32_MAX,
                              .number = ++regions->numbered, .file = argument};
    APPEND(&regions->intervals, region);
    const char *colon = strrchr(argument, ':');
    if (colon && scan_range(colon + 1, &region)) {
        region.record = copy_string(argument, (size_t)(colon - argument));
        APPEND(&regions->intervals, region);
    }
}

void load_regions(struct interval_list *regions, const given_list *given)
{
    for (size_t i = 0; i < given->count; i++)
        if (given->items[i].source == ARGUMENT)
            add_argument(regions, given->items[i].value);
        else
            read_bed_file(regions, given->items[i].value);
    sort_intervals(regions);
}

static void refuse_bad_range(const struct interval *region)
{
    if (region->start >= region->end)
        bad_usage("--region needs a FROM from 1 up to TO, not '%s'", region->file);
}

static void name_place(char *message, const struct interval *region)
{
    if (region->line)
        (void)snprintf(message, MESSAGE_SIZE / 2, "%s:%" PRIu64 ": ", region->file, region->line);
    else
        (void)snprintf(message, MESSAGE_SIZE / 2, "--region %s: ", region->file);
}

bool find_regions(struct interval_list *regions, cst_text_info record, span_list *spans,
                  char *message)
{
    size_t count;
    struct interval *found = find_intervals(regions, record.name, &count);
    for (size_t i = 0; i < count; i++) {
        refuse_bad_range(&found[i]);
        found[i].record_seen = true;
        if (found[i].start >= record.length) {
            name_place(message, &found[i]);
            (void)snprintf(strchr(message, '\0'), MESSAGE_SIZE / 2,
                           "the region holds none of the %u symbols of record '%s'; check that it "
                           "is meant for this text",
                           record.length, record.name);
            return false;
        }
        APPEND(spans, (cst_span){found[i].start, MIN(found[i].end, record.length)});
    }
    return true;
}

bool check_regions_found(struct interval_list *regions, char *message)
{
    size_t capacity = 0;
    bool *found = memset(with_room(NULL, &capacity, regions->numbered + 1, sizeof *found), 0,
                         regions->numbered + 1);
    struct interval *first = regions->intervals.items, *last = first + regions->intervals.count;
    for (const struct interval *region = first; region < last; region++)
        found[region->number] |= region->record_seen;
    for (struct interval *region = first; region < last; region++)
        if (!(region->record_seen = found[region->number]))
            refuse_bad_range(region);
    free(found);
    const struct interval *unseen = first_unseen(regions);
    if (!unseen)
        return true;
    name_place(message, unseen);
    (void)snprintf(strchr(message, '\0'), MESSAGE_SIZE / 2, "no record is named '%s'; %s",
                   unseen->record,
                   !unseen->line && unseen->record[strcspn(unseen->record, ":")]
                       ? "a region is written NAME:FROM-TO"
                       : "check the names in this text");
    return false;
}
