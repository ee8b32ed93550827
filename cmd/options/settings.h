/* What the command line asks for. It does not change once the tool has started its work. */
#ifndef OPTIONS_SETTINGS_H
#define OPTIONS_SETTINGS_H

#include "buffers/buffer.h"
#include "cst.h"
#include "options/numbers.h"

/* Patterns or regions, as they were given. */
struct given {
    enum given_as {
        ARGUMENT,
        LIST_FILE,
        BED_FILE
    } source;
    const char *value;
};

typedef LIST(struct given) given_list;

struct settings {
    int mode; /* the id of its option, or 0 */
    const char *mode_name;
    char *const *files; /* "-" if there are none and no `string` */
    size_t file_count;
    const char *string;
    cst_read_options reading;
    given_list patterns;
    bool both_strands, iupac, names;
    bool has_min_count;
    uint32_t min_count;

    given_list regions;
    uint32_t window, step; /* 0 without --window */
    bool has_windows;      /* or regions */
    bool has_min_window;
    uint32_t min_window;
    uint32_t shard, shard_count;
    bool join;
    cst_options analysis;
    struct alpha alpha;

    const char *output;
    bool may_replace_input; /* as the output is a new form of it */
    bool has_width;
    uint32_t width;    /* UINT32_MAX for all */
    uint64_t max_rows; /* UINT64_MAX for all */
    bool no_header, draw, bed, with_filename, quiet, verbose;
};

static inline int mode_of(const struct settings *settings, int otherwise)
{
    return settings->mode ? settings->mode : otherwise;
}

/* Returns --max-rows as the library takes it. */
static inline uint32_t rows_wanted(const struct settings *settings)
{
    return settings->max_rows < CST_ALL_ROWS ? (uint32_t)settings->max_rows : CST_ALL_ROWS;
}

#endif
