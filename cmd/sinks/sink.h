/*
 * Where results go. A descriptor, a pipe or a device is written as it is, and a file is replaced
 * when the result is complete. Every error here ends the tool.
 */
#ifndef SINKS_SINK_H
#define SINKS_SINK_H

#include "options/settings.h"

/*
 * Opens the output, after making sure that the inputs exist and that the output is none of them.
 * The settings may allow -o to replace the only input, unless just a shard of it is written.
 */
void output_open(const struct settings *settings);

bool output_replaces_input(void);
int output_descriptor(void);
void output_write(const void *bytes, size_t size);
void output_commit(void);

#endif
