/* What follows from the command line as a whole: operands, defaults, and options that clash. */
#ifndef OPTIONS_COMBINATIONS_H
#define OPTIONS_COMBINATIONS_H

#include "options/settings.h"

void complete_settings(struct settings *settings, unsigned groups, char *const *operands,
                       size_t count);

/* Bad usage if `given`: the option does not go with the mode. */
void refuse_with_mode(const struct settings *settings, bool given, const char *option);

/* Bad usage if `both` holds. */
void refuse_together(bool both, const char *option, const char *other);

#endif
