/* From the command line to the settings. */
#ifndef OPTIONS_COMMAND_LINE_H
#define OPTIONS_COMMAND_LINE_H

#include "options/tools.h"

/*
 * Sets up the process and returns its settings, which are never freed. It ends the tool on bad
 * usage, --help and --version.
 */
const struct settings *parse_command_line(const struct tool *tool, int argc, char **argv);

#endif
