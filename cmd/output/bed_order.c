#include "output/bed_order.h"

#include <stdlib.h>

enum {
    FULL_BUFFER = 1 << 20
};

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

static void write_sorted(struct bed_order *order, struct sink *sink)
{
    sink_write(sink, order->sorted.bytes, order->sorted.size);
    order->sorted.size = 0;
}

static void sort_record(struct bed_order *order, struct sink *sink)
{
    size_t in_order = 1;
    while (in_order < order->held.count &&
           compare_rows(&order->held.items[in_order - 1], &order->held.items[in_order]) < 0)
        in_order++;
    if (in_order < order->held.count)
        qsort(order->held.items, order->held.count, sizeof *order->held.items, compare_rows);
    for (size_t i = 0; i < order->held.count; i++) {
        const char *line = order->held_lines.bytes + order->held.items[i].offset;
        buffer_add(&order->sorted, line, (size_t)((const char *)rawmemchr(line, '\n') + 1 - line));
        if (order->sorted.size >= FULL_BUFFER)
            write_sorted(order, sink);
    }
    order->held.count = order->held_lines.size = 0;
}

void take_bed_rows(struct bed_order *order, struct sink *sink, const char *rows, size_t size)
{
    struct bed_key key;
    for (size_t at = 0; at < size; at += sizeof key + key.size) {
        memcpy(&key, rows + at, sizeof key);
        if (key.record != order->held_record)
            sort_record(order, sink);
        order->held_record = key.record;
        if (!key.is_in_order)
            APPEND(&order->held, (struct held_row){key.start, key.end, order->held_lines.size});
        buffer_add(key.is_in_order ? &order->sorted : &order->held_lines, rows + at + sizeof key,
                   key.size);
    }
    write_sorted(order, sink);
}

void release_bed_rows(struct bed_order *order, struct sink *sink)
{
    sort_record(order, sink);
    write_sorted(order, sink);
}

void bed_order_free(struct bed_order *order)
{
    free(order->held.items);
    free(order->held_lines.bytes);
    free(order->sorted.bytes);
}
