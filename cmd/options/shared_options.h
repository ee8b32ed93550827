/* The options that several tools take, and the rules for combining them. */
#ifndef OPTIONS_SHARED_OPTIONS_H
#define OPTIONS_SHARED_OPTIONS_H

#include "options/command_line.h"

/* Ends with a zeroed one. */
extern const struct option_spec shared_options[];

void take_shared_option(struct settings *settings, int id, const char *value);

/* Takes the operands, fills in defaults and refuses what does not go together. */
void complete_settings(struct settings *settings, unsigned groups, char *const *operands,
                       size_t count);

#endif
