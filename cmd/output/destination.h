/*
 * Where results go. A file is written under another name and renamed when it is complete, so a
 * failure or a signal leaves the old one as it was. Every error here ends the tool.
 */
#ifndef OUTPUT_DESTINATION_H
#define OUTPUT_DESTINATION_H

#include "options/settings.h"

/* Also makes sure that the inputs exist and that the output is none of them. */
void output_open(const struct settings *settings);

int output_descriptor(void);
void output_write(const void *bytes, size_t size);
void output_commit(void);

#endif
