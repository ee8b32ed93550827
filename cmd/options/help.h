/* --help, from the same tables that getopt_long reads. */
#ifndef OPTIONS_HELP_H
#define OPTIONS_HELP_H

#include "options/option_spec.h"

void print_help(const struct tool *tool, const struct option_spec *const *specs, size_t count);

#endif
