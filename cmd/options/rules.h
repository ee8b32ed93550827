/* The refusal of options that do not go together, by the rules in their rows. */
#ifndef OPTIONS_RULES_H
#define OPTIONS_RULES_H

#include "options/tools.h"

/* Ends the tool for bad usage at the first rule of these rows that the command line breaks. */
void check_rules(const struct option_spec *rows, const option_list *options,
                 struct settings *settings);

#endif
