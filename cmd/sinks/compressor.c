/*
 * Chunks go round a ring: the caller fills one and submits it, a helper encodes it, and the caller
 * gives it out when it needs the slot again. So memory follows the threads, and not the output.
 */
#include "sinks/compressor.h"

#include <assert.h>
#include <stdlib.h>
#include <sys/param.h>

#include "console/process.h"

enum {
    MAX_HELPERS = 64, /* more than one caller can keep busy */
    SPARE_SLOTS = 8   /* so that the helpers have work while the caller makes its next rows */
};

struct slot {
    struct chunk chunk;
    bool is_encoded;
};

struct compressor {
    const struct encoder *encoder;
    outlet *take;
    void *context;
    void *own_state; /* the caller's, if it has no helper */
    size_t helpers_wanted;
    LIST(pthread_t) helpers;
    size_t given_out; /* counts chunks, as `submitted` and `begun` do */

    pthread_mutex_t lock; /* for the rest, and for is_encoded */
    pthread_cond_t has_work, has_result;
    size_t submitted, begun;
    bool has_last;

    size_t slot_count;
    struct slot slots[];
};

struct compressor *open_compressor(const struct encoder *encoder, unsigned threads, outlet *take,
                                   void *context)
{
    size_t helpers = encoder->has_independent_chunks ? MIN(threads, MAX_HELPERS) : 1;
    size_t slot_count = threads > 1 ? helpers + SPARE_SLOTS : 1;
    struct compressor *compressor =
        allocated(calloc(1, sizeof *compressor + slot_count * sizeof(struct slot)));
    *compressor = (struct compressor){encoder,
                                      take,
                                      context,
                                      .helpers_wanted = threads > 1 ? helpers : 0,
                                      .lock = PTHREAD_MUTEX_INITIALIZER,
                                      .has_work = PTHREAD_COND_INITIALIZER,
                                      .has_result = PTHREAD_COND_INITIALIZER,
                                      .slot_count = slot_count};
    return compressor;
}

static struct slot *slot_of(struct compressor *compressor, size_t chunk)
{
    return &compressor->slots[chunk % compressor->slot_count];
}

/* Encodes the oldest chunk that waits. The lock is held before and after, but not meanwhile. */
static void encode_next(struct compressor *compressor, void **state)
{
    assert(compressor->begun < compressor->submitted);
    struct slot *slot = slot_of(compressor, compressor->begun);
    compressor->begun++;
    pthread_mutex_unlock(&compressor->lock);
    if (!*state)
        *state = compressor->encoder->open(&slot->chunk);
    compressor->encoder->encode(*state, &slot->chunk);
    pthread_mutex_lock(&compressor->lock);
    slot->is_encoded = true;
    pthread_cond_signal(&compressor->has_result);
}

static void *help(void *shared)
{
    struct compressor *compressor = shared;
    void *state = NULL;
    pthread_mutex_lock(&compressor->lock);
    while (compressor->begun < compressor->submitted || !compressor->has_last)
        if (compressor->begun < compressor->submitted)
            encode_next(compressor, &state);
        else
            pthread_cond_wait(&compressor->has_work, &compressor->lock);
    pthread_mutex_unlock(&compressor->lock);
    if (state)
        compressor->encoder->close(state);
    return NULL;
}

/* After one failure no other helper is tried, since the caller may then hold a stream's state. */
static void add_helper(struct compressor *compressor)
{
    pthread_t helper;
    if (start_thread(&helper, help, compressor))
        APPEND(&compressor->helpers, helper);
    else
        compressor->helpers_wanted = 0;
}

static void submit(struct compressor *compressor, bool is_last)
{
    slot_of(compressor, compressor->submitted)->chunk.is_last = is_last;
    if (!is_last && compressor->helpers.count < compressor->helpers_wanted)
        add_helper(compressor);
    pthread_mutex_lock(&compressor->lock);
    compressor->submitted++;
    compressor->has_last = is_last;
    (is_last ? pthread_cond_broadcast : pthread_cond_signal)(&compressor->has_work);
    if (compressor->helpers.count == 0)
        encode_next(compressor, &compressor->own_state);
    pthread_mutex_unlock(&compressor->lock);
}

static void give_out_oldest(struct compressor *compressor)
{
    struct slot *slot = slot_of(compressor, compressor->given_out);
    pthread_mutex_lock(&compressor->lock);
    while (!slot->is_encoded)
        pthread_cond_wait(&compressor->has_result, &compressor->lock);
    slot->is_encoded = false;
    pthread_mutex_unlock(&compressor->lock);
    compressor->take(compressor->context, slot->chunk.encoded.bytes, slot->chunk.encoded.size);
    slot->chunk.plain.size = slot->chunk.encoded.size = 0;
    compressor->given_out++;
}

void compressor_write(struct compressor *compressor, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        struct buffer *plain = &slot_of(compressor, compressor->submitted)->chunk.plain;
        size_t part = MIN(size - done, CHUNK_BYTES - plain->size);
        buffer_add(plain, (const char *)bytes + done, part);
        done += part;
        if (done < size) /* only then is it known that a full chunk is not the last */
            submit(compressor, false);
        if (compressor->submitted - compressor->given_out == compressor->slot_count)
            give_out_oldest(compressor);
    }
}

void finish_compressor(struct compressor *compressor)
{
    submit(compressor, true);
    while (compressor->given_out < compressor->submitted)
        give_out_oldest(compressor);
    for (size_t i = 0; i < compressor->helpers.count; i++)
        pthread_join(compressor->helpers.items[i], NULL);
    if (compressor->own_state)
        compressor->encoder->close(compressor->own_state);
    for (size_t i = 0; i < compressor->slot_count; i++) {
        free(compressor->slots[i].chunk.plain.bytes);
        free(compressor->slots[i].chunk.encoded.bytes);
    }
    free(compressor->helpers.items);
    free(compressor);
}
