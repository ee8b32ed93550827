#include "output/bed_order.h"

#include <stdlib.h>

#include "buffers/buffer.h"
#include "sinks/sink.h"

enum {
    FULL_BUFFER = 1 << 20
};

struct held_row {
    uint32_t start, end;
    size_t offset; /* of its line, which keeps rows of one span in their order */
};

static uint64_t held_record;
static LIST(struct held_row) held;
static struct buffer held_lines, sorted;

static int compare_rows(const void *left, const void *right)
{
    const struct held_row *a = left;
    const struct held_row *b = right;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    if (a->end != b->end)
        return a->end < b->end ? -1 : 1;
    return COMPARE(a->offset, b->offset);
}

static void write_sorted(void)
{
    output_write(sorted.bytes, sorted.size);
    sorted.size = 0;
}

static void sort_record(void)
{
    size_t in_order = 1;
    while (in_order < held.count &&
           compare_rows(&held.items[in_order - 1], &held.items[in_order]) < 0)
        in_order++;
    if (in_order < held.count)
        qsort(held.items, held.count, sizeof *held.items, compare_rows);
    for (size_t i = 0; i < held.count; i++) {
        const char *line = held_lines.bytes + held.items[i].offset;
        buffer_add(&sorted, line, (size_t)((const char *)rawmemchr(line, '\n') + 1 - line));
        if (sorted.size >= FULL_BUFFER)
            write_sorted();
    }
    held.count = held_lines.size = 0;
}

void take_bed_rows(const char *rows, size_t size)
{
    struct bed_key key;
    for (size_t at = 0; at < size; at += sizeof key + key.size) {
        memcpy(&key, rows + at, sizeof key);
        if (key.record != held_record)
            sort_record();
        held_record = key.record;
        if (!key.is_in_order)
            APPEND(&held, (struct held_row){key.start, key.end, held_lines.size});
        buffer_add(key.is_in_order ? &sorted : &held_lines, rows + at + sizeof key, key.size);
    }
    write_sorted();
}

void release_bed_rows(void)
{
    sort_record();
    write_sorted();
}
