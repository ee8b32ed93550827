/* A layer that has the next bytes made on another thread, while the reader parses those before. */
#include "base/threads.h"
#include "input/layers.h"

enum {
    AHEAD_SIZE = 1 << 18 /* repays the start of a thread */
};

/* While the task runs, the layers below are its own. So their fault waits here until it is due. */
struct ahead {
    struct stream stream;
    struct background_task task;
    struct fault fault;
    byte_vector ready;
    size_t given; /* of those */
    bool is_last;
};

static cst_status fill_below(void *below, unsigned number)
{
    (void)number;
    stream_fill(below, AHEAD_SIZE);
    return CST_OK;
}

/* Trades the bytes that have been given for the buffer of the layer below. */
static void take_next(struct ahead *ahead)
{
    struct stream *below = ahead->stream.below;
    (void)finish_background_task(&ahead->task);
    stream_fill(below, 1);
    byte_vector used = ahead->ready;
    ahead->ready = below->buffer;
    ahead->given = below->taken;
    ahead->is_last = below->ended;
    below->buffer = used;
    below->buffer.count = below->taken = 0;
    if (!ahead->is_last)
        start_background_task(&ahead->task, 2, fill_below, below);
}

static size_t give_ready(struct stream *stream, uint8_t *out, size_t room)
{
    struct ahead *ahead = (struct ahead *)stream;
    if (ahead->given == ahead->ready.count && !ahead->is_last)
        take_next(ahead);
    size_t size = MIN(room, ahead->ready.count - ahead->given);
    memcpy(out, ahead->ready.items + ahead->given, size);
    ahead->given += size;
    if (size == 0 && stream->fault->status == CST_OK)
        *stream->fault = ahead->fault;
    return size;
}

static void stop_reading(struct stream *stream)
{
    struct ahead *ahead = (struct ahead *)stream;
    (void)finish_background_task(&ahead->task);
    free(ahead->ready.items);
}

void add_reading_ahead(struct stream **top)
{
    if ((*top)->fault->status != CST_OK || stream_fill(*top, AHEAD_SIZE) < AHEAD_SIZE)
        return;
    struct ahead *ahead = stream_push(top, sizeof *ahead, give_ready);
    if (!ahead)
        return;
    ahead->stream.release = stop_reading;
    ahead->fault = *ahead->stream.fault;
    if (!RESERVE(&ahead->ready, READ_SIZE))
        stream_fail_for_memory(*top);
    for (struct stream *layer = ahead->stream.below; layer; layer = layer->below)
        layer->fault = &ahead->fault;
}
