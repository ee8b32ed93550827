/*
 * --output-dir: each input has a *result* in a folder, at the input's own path. A new file or
 * folder is no more open than the one that it stands for. Every error here ends the tool.
 */
#ifndef SINKS_FOLDER_H
#define SINKS_FOLDER_H

#include "options/settings.h"
#include "sinks/sink.h"

/* Checks the results of all inputs, and only then makes their folders. */
void prepare_folder(const struct settings *settings);

/* These open the sink of an input's result, and close it. */
void open_result(struct sink *sink, const char *folder, const char *input);
void commit_result(struct sink *sink);

#endif
