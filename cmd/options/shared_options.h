/* The options that several tools take. */
#ifndef OPTIONS_SHARED_OPTIONS_H
#define OPTIONS_SHARED_OPTIONS_H

#include "options/option_spec.h"

/* Ends with a zeroed one. */
extern const struct option_spec shared_options[];

void take_shared_option(struct settings *settings, int id, const char *value);

void add_pattern(struct settings *settings, enum given_as source, const char *value);

#endif
