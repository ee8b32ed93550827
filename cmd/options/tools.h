/* The tools, and the options that each has. Every tool knows those of the others. */
#ifndef OPTIONS_TOOLS_H
#define OPTIONS_TOOLS_H

#include "options/option_spec.h"

extern const struct tool cst_arrays_tool, cst_build_tool, cst_mask_tool, cst_plot_tool,
    cst_query_tool, cst_runs_tool, ovocc_tool, partial_covers_tool, seeds_tool;
extern const char *const rewrite_names[];

/* An option as one tool has it, with what the command line says of it. */
struct tool_option {
    struct option_spec spec;
    const char *given; /* its last value, "" if it takes none, or NULL */
};

typedef LIST(struct tool_option) option_list;

/* Returns the shared options of a tool and then its own. The caller frees the items. */
option_list options_of(const struct tool *tool);

/* These take the name up to a space or an equals sign, and return NULL if there is none such. */
struct tool_option *find_option(const option_list *options, const char *name);
const struct tool *first_tool_with(const char *name);

#endif
