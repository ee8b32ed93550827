/* The command line: the options that tools share, and a table for each tool's own. */
#ifndef OPTIONS_COMMAND_LINE_H
#define OPTIONS_COMMAND_LINE_H

#include "options/combinations.h"
#include "options/option_spec.h"

/*
 * Returns the settings, which are never freed. It ends the tool on bad usage, --help and --version.
 */
const struct settings *parse_command_line(const struct tool *tool, int argc, char **argv);

#endif
