#include "output/output.h"

#include <stdlib.h>

struct held_row {
    uint32_t start, end;
    size_t offset; /* of its line, which keeps rows of one span in their order */
};

void output_open(struct output *output, struct sink *sink, const struct settings *settings,
                 const char *columns)
{
    *output = (struct output){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, .sink = sink,
                              .is_bed = settings->bed};
    if (!columns || settings->no_header || settings->draw || settings->bed)
        return;
    const char *tab = strrchr(columns, '\t');
    const char *last = tab ? tab + 1 : columns;
    buffer_format(&output->header, "#record\tstart\tend\t%s%.*s%s%s%s\n",
                  settings->has_windows ? "window_start\twindow_end\t" : "", (int)(last - columns),
                  columns, settings->inputs.line_numbers ? "line\t" : "", last,
                  settings->with_filename ? "\tfile" : "");
}

void await_turn(struct output *output, uint64_t batch)
{
    pthread_mutex_lock(&output->lock);
    while (output->turn != batch)
        pthread_cond_wait(&output->turn_ended, &output->lock);
    pthread_mutex_unlock(&output->lock);
}

void end_turn(struct output *output)
{
    pthread_mutex_lock(&output->lock);
    output->turn++;
    pthread_cond_broadcast(&output->turn_ended);
    pthread_mutex_unlock(&output->lock);
}

/* ---- Sorting BED. A record's windows may come from several threads, so it is done here. ---- */

static int compare_rows(const void *left, const void *right)
{
    const struct held_row *a = left;
    const struct held_row *b = right;
    if (a->start != b->start)
        return COMPARE(a->start, b->start);
    return a->end != b->end ? COMPARE(a->end, b->end) : COMPARE(a->offset, b->offset);
}

static void sort_record(struct output *output)
{
    size_t in_order = 1;
    while (in_order < output->held.count &&
           compare_rows(&output->held.items[in_order - 1], &output->held.items[in_order]) < 0)
        in_order++;
    if (in_order < output->held.count)
        qsort(output->held.items, output->held.count, sizeof *output->held.items, compare_rows);
    for (size_t i = 0; i < output->held.count; i++) {
        const char *line = output->held_lines.bytes + output->held.items[i].offset;
        buffer_add(&output->sorted, line, (size_t)((const char *)rawmemchr(line, '\n') + 1 - line));
        if (output->sorted.size >= FULL_BUFFER)
            sink_drain(output->sink, &output->sorted);
    }
    output->held.count = output->held_lines.size = 0;
}

/* Takes whole rows, and writes those of the records that are complete. */
static void take_bed_rows(struct output *output, const char *rows, size_t size)
{
    struct bed_key key;
    for (size_t at = 0; at < size; at += sizeof key + key.size) {
        memcpy(&key, rows + at, sizeof key);
        if (key.record != output->held_record)
            sort_record(output);
        output->held_record = key.record;
        if (!key.is_in_order)
            APPEND(&output->held, (struct held_row){key.start, key.end, output->held_lines.size});
        buffer_add(key.is_in_order ? &output->sorted : &output->held_lines, rows + at + sizeof key,
                   key.size);
    }
    sink_drain(output->sink, &output->sorted);
}

void release_bed_rows(struct output *output)
{
    sort_record(output);
    sink_drain(output->sink, &output->sorted);
}

/* ---- Writing ---- */

void output_write(struct output *output, uint64_t batch, const void *rows, size_t size)
{
    await_turn(output, batch);
    if (output->is_bed) {
        take_bed_rows(output, rows, size);
    } else if (size > 0 && output->take) {
        output->take(output->context, rows, size);
    } else if (size > 0) {
        sink_drain(output->sink, &output->header);
        sink_write(output->sink, rows, size);
    }
}

void output_close(struct output *output)
{
    sink_drain(output->sink, &output->header);
    free(output->header.bytes);
    free(output->held.items);
    free(output->held_lines.bytes);
    free(output->sorted.bytes);
}
