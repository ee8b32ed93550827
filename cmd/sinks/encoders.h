/* The compressed formats that a sink can write, each by its library. */
#ifndef SINKS_ENCODERS_H
#define SINKS_ENCODERS_H

#include <stdbool.h>

#include "buffers/buffer.h"

enum {
    BGZF_BLOCK_BYTES = 0xff00, /* as in bgzip: even stored as they are, they fit 64 KiB */
    CHUNK_BYTES = 4 * BGZF_BLOCK_BYTES
};

/* A part of the output. Each has CHUNK_BYTES plain bytes, but the last may have fewer, or none. */
struct chunk {
    struct buffer plain, encoded;
    bool is_last;
};

struct encoder {
    const char *ending;
    const char *name; /* as cst_reader_probe gives it */
    /* If so, any state can encode any chunk. Otherwise one state takes all of them in order. */
    bool has_independent_chunks;

    /* Returns a state that suits the first chunk that it will get. */
    void *(*open)(const struct chunk *first);
    /* Adds to the chunk's encoded bytes. Only a lack of memory can fail, and it ends the tool. */
    void (*encode)(void *state, struct chunk *chunk);
    void (*close)(void *state);
};

/* Returns the encoder that the ending of a path names, or NULL. A path of NULL names none. */
const struct encoder *encoder_named(const char *path);

#endif
