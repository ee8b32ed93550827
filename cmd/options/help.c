#include "options/help.h"

#include <limits.h>
#include <stdio.h>

static void print_option(const struct option_spec *spec)
{
    char letter[] = "   ";
    char words[64];
    if (spec->id <= CHAR_MAX)
        (void)snprintf(letter, sizeof letter, "-%c,", spec->id);
    (void)snprintf(words, sizeof words, "--%s %s", spec->name, spec->value ? spec->value : "");
    printf("  %s %-21s %s\n", letter, words, spec->help);
}

/* Prints the options under one heading, and nothing if the tool has none. */
static void print_heading(enum heading heading, const struct option_spec *const *specs,
                          size_t count)
{
    static const char *const titles[HEADING_COUNT] = {"Modes", "Patterns", "Selection",
                                                      "Input", "Output",   "Other"};
    bool has_title = false;
    for (size_t i = 0; i < count; i++) {
        if (specs[i]->heading != heading)
            continue;
        if (!has_title)
            printf("\n%s:\n", titles[heading]);
        has_title = true;
        print_option(specs[i]);
    }
}

void print_help(const struct tool *tool, const struct option_spec *const *specs, size_t count)
{
    printf("Usage: %s [OPTION]... %s\n%s\n", tool->name, tool->operands, tool->purpose);
    if (tool->groups & READS_TEXTS)
        printf("A FILE is FASTA, FASTQ or text, compressed or not, or an index; with no FILE,\n"
               "or -, standard input is read. Sizes may be written 10k or 2M.\n");
    printf("The manual is: man %s\n", tool->name);
    for (enum heading heading = MODE; heading < HEADING_COUNT; heading++)
        print_heading(heading, specs, count);
    printf("\nExamples:\n%s", tool->examples);
}
