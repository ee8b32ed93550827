/* What the command line asks for. It does not change once the tool has started its work. */
#ifndef OPTIONS_SETTINGS_H
#define OPTIONS_SETTINGS_H

#include "cst.h"
#include "options/numbers.h"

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
    int mode; /* the id of its option, or 0 */
    const char *mode_name;
    char *const *files; /* "-" if there are none and no `string` */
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

static inline int mode_of(const struct settings *settings, int otherwise)
{
    return settings->mode ? settings->mode : otherwise;
}

#endif
