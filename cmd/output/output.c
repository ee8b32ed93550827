#include "output/output.h"

#include <stdlib.h>

void output_open(struct output *output, struct sink *sink, const struct settings *settings,
                 const char *columns)
{
    *output = (struct output){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, .sink = sink,
                              .is_bed = settings->bed};
    if (columns && !settings->no_header && !settings->draw && !settings->bed)
        buffer_format(&output->header, "#record\tstart\tend\t%s%s%s\n",
                      settings->has_windows ? "window_start\twindow_end\t" : "", columns,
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

static void write_header(struct output *output)
{
    sink_write(output->sink, output->header.bytes, output->header.size);
    output->header.size = 0;
}

void output_write(struct output *output, uint64_t batch, const void *rows, size_t size)
{
    await_turn(output, batch);
    if (output->is_bed) {
        take_bed_rows(&output->bed, output->sink, rows, size);
    } else if (size > 0) {
        write_header(output);
        sink_write(output->sink, rows, size);
    }
}

void output_close(struct output *output)
{
    write_header(output);
    free(output->header.bytes);
    bed_order_free(&output->bed);
}
