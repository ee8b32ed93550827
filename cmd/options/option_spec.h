/* How a tool describes itself and its options, for getopt_long and for --help. */
#ifndef OPTIONS_OPTION_SPEC_H
#define OPTIONS_OPTION_SPEC_H

#include "options/settings.h"

/* The groups of shared options. */
enum {
    EVERY_TOOL = 0,
    READS_TEXTS = 1 << 0,
    TAKES_MASK = 1 << 1,
    TAKES_WINDOWS = 1 << 2,
    TAKES_JOIN = 1 << 3,
    TAKES_LENGTHS = 1 << 4,
    TAKES_ROW_OPTIONS = 1 << 5,
    TAKES_PATTERNS = 1 << 6,
    TAKES_STRANDS = 1 << 7,
    WRITES_BED = 1 << 8
};

/* An option's id is its letter, or else a number from FIRST_OWN_OPTION up. */
enum {
    FIRST_OWN_OPTION = 1000
};

/* The parts of --help, in their order. */
enum heading {
    MODE, /* modes exclude each other */
    PATTERNS,
    SELECTION,
    INPUT,
    OUTPUT,
    OTHER,
    HEADING_COUNT
};

struct option_spec {
    int id;
    const char *name;
    const char *value; /* as --help shows it; NULL if it takes none */
    const char *help;
    enum heading heading;
    unsigned group : 16; /* 0 in a tool's own */
    bool yields : 1; /* came after release 1.0, so it leaves an abbreviation to an older option */
};

struct tool {
    const char *name, *operands, *purpose, *examples;
    unsigned groups;
    unsigned yielding_groups;          /* those of them that came to this tool after release 1.0 */
    const struct option_spec *options; /* ends with a zeroed one */
    void (*take_option)(struct settings *settings, int id, const char *value); /* may be NULL */
};

#endif
