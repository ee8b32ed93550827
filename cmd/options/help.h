/* --help, from the same rows that getopt_long reads. */
#ifndef OPTIONS_HELP_H
#define OPTIONS_HELP_H

#include "options/tools.h"

void print_help(const struct tool *tool, const option_list *options);

#endif
