/*
 * Compresses one output while it is being made. The result depends only on the bytes, and not on
 * the threads or on the sizes of the writes. Any thread may call, but only one at a time.
 */
#ifndef SINKS_COMPRESSOR_H
#define SINKS_COMPRESSOR_H

#include "sinks/encoders.h"

struct compressor;

/* Takes the compressed bytes in their order, on the calling thread. */
typedef void outlet(void *context, const void *bytes, size_t size);

/* With one thread, or for an output of one chunk, the caller does all of the work. */
struct compressor *open_compressor(const struct encoder *encoder, unsigned threads, outlet *take,
                                   void *context);
void compressor_write(struct compressor *compressor, const void *bytes, size_t size);

/* Gives out the rest, and frees the compressor. */
void finish_compressor(struct compressor *compressor);

#endif
