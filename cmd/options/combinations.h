/* What follows from the command line as a whole: operands, defaults, and options that clash. */
#ifndef OPTIONS_COMBINATIONS_H
#define OPTIONS_COMBINATIONS_H

#include "options/settings.h"

void complete_settings(struct settings *settings, unsigned groups, char *const *operands,
                       size_t count);

#endif
