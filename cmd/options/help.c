#include "options/help.h"

#include <stdio.h>

enum {
    HELP_COLUMN = 28
};

/* Prints an option. completion.bash reads its letter, its name, and its value or choices. */
static void print_option(const struct option_spec *option)
{
    int column = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    column += printf("%s %s", option->name, option->value ? option->value : "");
    for (size_t i = 0; option->choices && option->choices[i]; i++)
        column += printf("%s%s", i > 0 ? "|" : "", option->choices[i]);
    if (column >= HELP_COLUMN) {
        putchar('\n');
        column = 0;
    }
    printf("%*s%s\n", HELP_COLUMN - column, "", option->help);
}

/* Prints the options under one heading, and nothing if the tool has none. */
static void print_heading(enum heading heading, const option_list *options)
{
    static const char *const titles[HEADING_COUNT] = {"Modes", "Patterns", "Selection",
                                                      "Input", "Output",   "Other"};
    bool has_title = false;
    for (size_t i = 0; i < options->count; i++) {
        if (options->items[i].spec.heading != heading)
            continue;
        if (!has_title)
            printf("\n%s:\n", titles[heading]);
        has_title = true;
        print_option(&options->items[i].spec);
    }
}

void print_help(const struct tool *tool, const option_list *options)
{
    printf("Usage: %s [OPTION]... %s\n%s\n", tool->name, tool->operands, tool->purpose);
    if (tool->groups & READS_TEXTS)
        printf("A FILE is FASTA, FASTQ or text, compressed or not, or an index; with no FILE,\n"
               "or -, standard input is read. Sizes may be written 10k or 2M.\n");
    printf("The manual is: man %s\n", tool->name);
    for (enum heading heading = MODES; heading < HEADING_COUNT; heading++)
        print_heading(heading, options);
    printf("\nExamples:\n%s", tool->examples);
}
