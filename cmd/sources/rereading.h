/*
 * Inputs that are read twice. The second reading of an input may run on another thread, and begin
 * while the first goes on. A file is opened again, and must not change meanwhile. Any other input
 * is *spooled*: whichever reading is ahead copies it to an unlinked file in TMPDIR, which all such
 * inputs share. Every error here ends the tool.
 */
#ifndef SOURCES_REREADING_H
#define SOURCES_REREADING_H

#include "files/files.h"
#include "options/settings.h"

struct rereading;

struct rereading *open_rereading(const struct inputs *inputs);
void rereading_free(struct rereading *rereading);

/* Takes note of an input that has just been opened. A pipe gets another reader. */
void begin_first_reading(struct rereading *rereading, size_t input, struct input_file *file,
                         const cst_read_options *options);

/* Is called before the input is closed. `records` are those of all inputs so far. */
void end_first_reading(struct rereading *rereading, size_t input, uint64_t records);

/* Returns the records of an input and all before it, or UINT64_MAX until its first reading ends. */
uint64_t records_through(const struct rereading *rereading, size_t input);

/* Opens an input whose first reading has begun. It gives no warnings. */
struct input_file begin_second_reading(struct rereading *rereading, size_t input);

/* Closes it. `status` tells how the reading went; a change of the file is reported before that. */
void end_second_reading(struct rereading *rereading, size_t input, struct input_file *file,
                        cst_status status);

#endif
