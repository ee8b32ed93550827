/* What to say of an option that a tool does not have. */
#ifndef OPTIONS_UNKNOWN_H
#define OPTIONS_UNKNOWN_H

#include "options/tools.h"

/*
 * Ends the tool for bad usage. `typed` is a dash and a letter, or a long option with any value.
 * The message names the tool's own options that it abbreviates, or else the tools that have it.
 */
_Noreturn void refuse_unknown_option(const struct tool *tool, const char *typed);

#endif
