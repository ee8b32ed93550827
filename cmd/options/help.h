/* What a tool says of its options, from the same rows that getopt_long reads. */
#ifndef OPTIONS_HELP_H
#define OPTIONS_HELP_H

#include "options/tools.h"

/* Prints --help or --version, and ends the tool. */
_Noreturn void describe_tool(const struct tool *tool, const option_list *options,
                             bool only_version);

/*
 * Ends the tool for bad usage. `typed` is a dash and a letter, or a long option with any value.
 * The message names the tool's own options that it abbreviates, or else the tools that have it.
 */
_Noreturn void refuse_unknown_option(const struct tool *tool, const char *typed);

#endif
