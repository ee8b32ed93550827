/* The command line: the options that tools share, and a table for each tool's own. */
#ifndef OPTIONS_COMMAND_LINE_H
#define OPTIONS_COMMAND_LINE_H

#include "cst.h"
#include "options/numbers.h"

/* The groups of shared options. */
enum {
    READS_TEXTS = 1 << 0,
    TAKES_MASK = 1 << 1,
    TAKES_WINDOWS = 1 << 2,
    TAKES_JOIN = 1 << 3,
    TAKES_LENGTHS = 1 << 4,
    TAKES_ROW_OPTIONS = 1 << 5,
    TAKES_PATTERNS = 1 << 6
};

/* An option's id is its letter, or else a number from FIRST_OWN_OPTION up. */
enum {
    FIRST_OWN_OPTION = 1000
};

struct option_spec {
    int id;
    const char *name;
    const char *value; /* as --help shows it; NULL if it takes none */
    const char *help;
    bool is_mode; /* modes exclude each other */
    unsigned group;
};

enum pattern_source {
    PATTERN_ARGUMENT,
    PATTERN_FILE,
    INTERVAL_FILE
};

struct pattern_option {
    enum pattern_source source;
    const char *value;
};

struct settings {
    const struct option_spec *mode; /* NULL if none was given */
    char *const *files;             /* "-" if there are none and no `string` */
    size_t file_count;
    const char *string;
    cst_read_options reading;
    struct pattern_option *patterns;
    size_t pattern_count;

    uint32_t window, step; /* 0 without windows */
    uint32_t shard, shard_count;
    bool join;
    cst_options analysis;
    struct alpha alpha;

    const char *output;
    uint32_t width;    /* UINT32_MAX for all */
    uint64_t max_rows; /* UINT64_MAX for all */
    bool no_header, draw, quiet;
};

struct tool {
    const char *name, *operands, *purpose, *examples;
    unsigned groups;
    const struct option_spec *options; /* ends with a zeroed one */
    void (*take_option)(struct settings *settings, int id, const char *value); /* may be NULL */
};

/* Exits on bad usage, --help and --version. The result lasts as long as the process. */
const struct settings *parse_command_line(const struct tool *tool, int argc, char **argv);

static inline int mode_of(const struct settings *settings, int otherwise)
{
    return settings->mode ? settings->mode->id : otherwise;
}

/* Bad usage if `given`: the option does not go with the mode. */
void refuse_with_mode(const struct settings *settings, bool given, const char *option);

#endif
