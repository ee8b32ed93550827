/* The command line: the options that tools share, and a table for each tool's own. */
#ifndef OPTIONS_COMMAND_LINE_H
#define OPTIONS_COMMAND_LINE_H

#include "options/combinations.h"
#include "options/option_spec.h"

/* Exits on bad usage, --help and --version. The result lasts as long as the process. */
const struct settings *parse_command_line(const struct tool *tool, int argc, char **argv);

#endif
