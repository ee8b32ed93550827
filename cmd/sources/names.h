/* Warnings about record names that would mislead whoever reads the table. */
#ifndef SOURCES_NAMES_H
#define SOURCES_NAMES_H

#include "options/settings.h"

/* Starts zeroed. */
struct name_watch {
    void *tree; /* for tsearch */
    size_t count;
    bool warned;
};

/* `input` counts the files from 0. */
void watch_name(struct name_watch *watch, const struct settings *settings, size_t input,
                const char *name);
void name_watch_free(struct name_watch *watch);

#endif
