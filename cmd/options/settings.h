/* What the command line asks for. It does not change once the tool has started its work. */
#ifndef OPTIONS_SETTINGS_H
#define OPTIONS_SETTINGS_H

#include "buffers/buffer.h"
#include "cst.h"
#include "options/numbers.h"

enum mode {
    MODE_DEFAULT,
    MODE_ALL,
    MODE_ALPHA,
    MODE_BEST,
    MODE_BY_FAMILY,
    MODE_BY_FILE,
    MODE_BY_LENGTH,
    MODE_COUNT,
    MODE_COVERS,
    MODE_DOT,
    MODE_FAMILIES,
    MODE_FRONTIER,
    MODE_INDEX,
    MODE_LOCATE,
    MODE_PER_EDGE,
    MODE_RANKS,
    MODE_REWRITE,
    MODE_SHORTEST,
    MODE_SQUARES,
    MODE_SUMMARY,
    MODE_TOP,
    MODE_WIG
};

enum rewrite {
    REWRITE_SOFT,
    REWRITE_HARD,
    REWRITE_CUT,
    REWRITE_DROP,
    REWRITE_KEEP
};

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

/* Texts that are read one after another, all in one way. */
struct inputs {
    const char *const *files; /* "-" is standard input */
    size_t file_count;
    const char *string; /* in place of files */
    cst_read_options reading;
    const char *field; /* of JSON lines, or NULL */
    bool u_as_t, words, line_numbers;
};

static inline size_t count_inputs(const struct inputs *inputs)
{
    return inputs->string ? 1 : inputs->file_count;
}

/* Gives a reader the options that cst_read_options does not hold. On a new one that cannot fail. */
static inline void configure_reader(cst_reader *reader, const struct inputs *inputs,
                                    unsigned threads)
{
    cst_read_settings settings = {sizeof settings, .field = inputs->field, .threads = threads};
    settings.flags |= inputs->u_as_t ? CST_READ_U_AS_T : 0;
    settings.flags |= inputs->words ? CST_READ_WORDS : 0;
    settings.flags |= inputs->line_numbers ? CST_READ_LINE_NUMBERS : 0;
    (void)cst_reader_configure(reader, &settings);
}

struct settings {
    enum mode mode;
    struct inputs inputs;
    given_list path_lists; /* whose paths are among the inputs */

    /* The reference of --against is made from the options that follow it here. */
    struct inputs reference;
    given_list reference_files, reference_lists;
    cst_format reference_format;
    const char *reference_field;
    bool has_reference, and_self;

    /* What is analysed in one go, and how. */
    given_list regions;
    uint32_t window, step; /* 0 without --window */
    bool has_windows;      /* or regions */
    uint32_t min_window;
    uint32_t shard, shard_count;
    bool join, joins_each_input, both_strands;
    cst_sorter sorter;
    cst_options analysis; /* with 0 threads if they are not given */

    /* Which rows are wanted. */
    given_list patterns;
    struct amount alpha, min_files, min_records;
    struct decimal min_exponent, min_fraction, min_matched;
    uint32_t top, min_count, min_period, max_period, min_gap, max_gap, kmer_length;
    bool iupac, literal, all_gaps, leaves, maximal, keep_first, invert, starts;
    uint32_t max_count;
    unsigned once_per; /* as a flag of cst_match_request */
    uint64_t max_rows; /* UINT64_MAX for all */

    /* How they are written. */
    const char *output;     /* NULL for standard output */
    const char *output_dir; /* in its place, or NULL */
    enum rewrite rewrite;
    uint32_t width;                         /* UINT32_MAX for all */
    const char *title;                      /* of a picture, or NULL */
    uint32_t picture_width, picture_height; /* 0 without --size */
    bool no_header, with_filename, verbatim, draw, bed, paf, fasta, quiet, verbose;
    bool names, disjoint, canonical, spread;
};

/* Returns --max-rows as the library takes it. */
static inline uint32_t rows_wanted(const struct settings *settings)
{
    return settings->max_rows < CST_ALL_ROWS ? (uint32_t)settings->max_rows : CST_ALL_ROWS;
}

#endif
