/* What follows from the command line as a whole: operands, defaults, and options that clash. */
#ifndef OPTIONS_COMBINATIONS_H
#define OPTIONS_COMBINATIONS_H

#include "options/settings.h"

/* Takes the operands, refuses options that clash, and fills in the defaults. */
void complete_settings(struct settings *settings, unsigned groups, char *const *operands,
                       size_t count);

/* Ends the tool for bad usage if `given`, saying that the option does not go with the mode. */
void refuse_with_mode(const struct settings *settings, bool given, const char *option);

/* Ends the tool for bad usage if `both`, saying that the two options do not go together. */
void refuse_together(bool both, const char *option, const char *other);

#endif
