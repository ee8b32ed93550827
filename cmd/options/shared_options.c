#include "options/shared_options.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "buffers/escape.h"
#include "console/messages.h"

enum {
    PATTERNS_AT = 256,
    MIN_LENGTH,
    MAX_LENGTH,
    DRAW,
    MASK,
    WINDOW,
    STEP,
    JOIN,
    ENCODING,
    KEEP_CASE,
    SHARD,
    BOTH_STRANDS,
    IUPAC,
    NAMES,
    MIN_COUNT,
    SOFT_MASK,
    REGION,
    REGIONS,
    MIN_WINDOW,
    BED,
    WITH_FILENAME
};

const struct option_spec shared_options[] = {
    {'e', "pattern", "PATTERN", "look for PATTERN; may be repeated", PATTERNS,
     .group = TAKES_PATTERNS},
    {'f', "pattern-file", "FILE", "patterns: a list, a table, FASTA or FASTQ", PATTERNS,
     .group = TAKES_PATTERNS},
    {PATTERNS_AT, "patterns-at", "FILE", "look up the intervals of a BED file or table", PATTERNS,
     .group = TAKES_PATTERNS},
    {IUPAC, "iupac", NULL, "letters stand for sets of bases: N, R, Y, ...", PATTERNS,
     .group = TAKES_PATTERNS, .yields = true},
    {NAMES, "names", NULL, "add the name of each pattern", PATTERNS, .group = TAKES_PATTERNS,
     .yields = true},

    {BOTH_STRANDS, "both-strands", NULL, "take the reverse complement into account", SELECTION,
     .group = TAKES_STRANDS, .yields = true},
    {MIN_COUNT, "min-count", "N", "only rows with a count of at least N", SELECTION,
     .group = TAKES_PATTERNS, .yields = true},
    {MIN_LENGTH, "min-length", "N", "only lengths of at least N", SELECTION,
     .group = TAKES_LENGTHS},
    {MAX_LENGTH, "max-length", "N", "only lengths of at most N", SELECTION, .group = TAKES_LENGTHS},
    {'n', "max-rows", "N", "at most N rows for each record or window", SELECTION,
     .group = TAKES_ROW_OPTIONS},

    {'s', "string", "TEXT", "analyse TEXT instead of a file", INPUT, .group = READS_TEXTS},
    {'F', "format", "NAME", "auto, fasta, fastq, text, lines, tokens or raw", INPUT,
     .group = READS_TEXTS},
    {ENCODING, "encoding", "NAME", "the input's encoding (default UTF-8)", INPUT,
     .group = READS_TEXTS},
    {'i', "ignore-case", NULL, "fold to upper case (default in FASTA, FASTQ)", INPUT,
     .group = READS_TEXTS},
    {KEEP_CASE, "keep-case", NULL, "do not fold letters", INPUT, .group = READS_TEXTS},
    {MASK, "mask", "SYMBOLS", "these symbols match nothing", INPUT, .group = TAKES_MASK},
    {SOFT_MASK, "soft-mask", NULL, "lower-case letters match nothing", INPUT, .group = TAKES_MASK,
     .yields = true},
    {REGION, "region", "NAME:FROM-TO", "only this stretch, from 1; may be repeated", INPUT,
     .group = READS_TEXTS, .yields = true},
    {REGIONS, "regions", "FILE", "only the rows of a BED file", INPUT, .group = READS_TEXTS,
     .yields = true},
    {WINDOW, "window", "W", "analyse each window of W symbols on its own", INPUT,
     .group = TAKES_WINDOWS},
    {STEP, "step", "S", "start a window every S symbols (default W)", INPUT,
     .group = TAKES_WINDOWS},
    {MIN_WINDOW, "min-window", "N", "skip windows and regions under N unmasked", INPUT,
     .group = READS_TEXTS, .yields = true},
    {JOIN, "join", NULL, "treat all records as one collection", INPUT, .group = TAKES_JOIN},
    {SHARD, "shard", "I/N", "only records or windows I, I+N, I+2N, ...", INPUT,
     .group = READS_TEXTS},

    {'o', "output", "FILE", "write FILE, completely or not at all", OUTPUT, .group = EVERY_TOOL},
    {'H', "no-header", NULL, "leave out the header line", OUTPUT, .group = READS_TEXTS},
    {'w', "width", "N", "show N symbols of a factor (default 60; 0: all)", OUTPUT,
     .group = READS_TEXTS},
    {WITH_FILENAME, "with-filename", NULL, "add a last column with the input's name", OUTPUT,
     .group = READS_TEXTS, .yields = true},
    {BED, "bed", NULL, "write sorted BED6 in place of the table", OUTPUT, .group = WRITES_BED,
     .yields = true},
    {DRAW, "draw", NULL, "draw the rows under a short text", OUTPUT, .group = TAKES_ROW_OPTIONS},

    {'t', "threads", "N", "default: the processors available", OTHER, .group = READS_TEXTS},
    {'q', "quiet", NULL, "no warnings and no progress", OTHER, .group = EVERY_TOOL},
    {'v', "verbose", NULL, "report each phase: its time, memory and method", OTHER,
     .group = READS_TEXTS, .yields = true},
    {'h', "help", NULL, "show this help", OTHER, .group = EVERY_TOOL},
    {'V', "version", NULL, "show the version", OTHER, .group = EVERY_TOOL},
    {0}};

static cst_format parse_format(const char *name)
{
    static const char *const names[] = {"auto", "fasta", "fastq", "text", "lines", "tokens", "raw"};
    for (cst_format format = CST_FORMAT_AUTO; format <= CST_FORMAT_RAW; format++)
        if (strcmp(name, names[format]) == 0)
            return format;
    bad_usage("--format needs auto, fasta, fastq, text, lines, tokens or raw, not '%s'", name);
}

static const char *check_encoding(const char *name)
{
    /* "//IGNORE" would drop bad input in silence, and "" means the locale's encoding. */
    const char *slash = strchr(name, '/');
    const char *second = slash ? strchr(slash + 1, '/') : NULL;
    bool plain = name[0] && slash != name && (!second || !second[1]);
    iconv_t converter = iconv_open("UTF-8", name);
    if (!plain || ((intptr_t)converter == -1 && errno == EINVAL))
        bad_usage("--encoding needs a name from iconv --list, not '%s'", name);
    if ((intptr_t)converter != -1)
        iconv_close(converter);
    return name;
}

static const char *check_mask(const char *mask)
{
    char cause[CAUSE_SIZE];
    if (find_fault_in_pattern(mask, cause))
        bad_usage("--mask %s", cause);
    return mask;
}

static void parse_shard(struct settings *settings, const char *text)
{
    struct decimal number;
    struct decimal count;
    const char *slash = scan_decimal(text, &number);
    const char *end = slash && *slash == '/' ? scan_decimal(slash + 1, &count) : NULL;
    if (end && !*end && !strchr(text, '.')) {
        settings->shard = scale_decimal(number, 1, 0, NULL);
        settings->shard_count = scale_decimal(count, 1, 0, NULL);
        if (settings->shard >= 1 && settings->shard <= settings->shard_count)
            return;
    }
    bad_usage("--shard needs I/N with I from 1 to N, such as 2/8, not '%s'", text);
}

static void set_case(struct settings *settings, cst_case letter_case)
{
    cst_case *set = &settings->reading.letter_case;
    if (*set && (*set == CST_CASE_FOLD) != (letter_case == CST_CASE_FOLD))
        bad_usage("--ignore-case and %s exclude each other",
                  MAX(*set, letter_case) == CST_CASE_KEEP ? "--keep-case" : "--soft-mask");
    *set = MAX(*set, letter_case); /* a soft mask keeps the case too */
}

void add_pattern(struct settings *settings, enum given_as source, const char *value)
{
    char cause[CAUSE_SIZE];
    if (source == ARGUMENT && find_fault_in_pattern(value, cause))
        bad_usage("the pattern %s", cause);
    if (settings->patterns.count > 0 &&
        (source == BED_FILE) != (settings->patterns.items[0].source == BED_FILE))
        bad_usage("--patterns-at does not go with other patterns");
    APPEND(&settings->patterns, (struct given){source, value});
}

void take_shared_option(struct settings *settings, int id, const char *value)
{
    switch (id) {
    case 'e':
        add_pattern(settings, ARGUMENT, value);
        break;
    case 'f':
        add_pattern(settings, LIST_FILE, value);
        break;
    case PATTERNS_AT:
        add_pattern(settings, BED_FILE, value);
        break;
    case IUPAC:
        settings->iupac = true;
        break;
    case NAMES:
        settings->names = true;
        break;
    case BOTH_STRANDS:
        settings->both_strands = true;
        break;
    case MIN_COUNT:
        settings->has_min_count = true;
        settings->min_count = parse_size("--min-count", value, 0);
        break;
    case MIN_LENGTH:
        settings->analysis.min_length = parse_size("--min-length", value, 0);
        break;
    case MAX_LENGTH:
        settings->analysis.max_length = parse_size("--max-length", value, 1);
        break;
    case 'n':
        settings->max_rows = parse_size("--max-rows", value, 0);
        break;
    case DRAW:
        settings->draw = true;
        break;
    case MASK:
        if (settings->reading.mask)
            bad_usage("give --mask once, with all of its symbols");
        settings->reading.mask = check_mask(value);
        break;
    case WINDOW:
        settings->window = parse_size("--window", value, 1);
        break;
    case STEP:
        settings->step = parse_size("--step", value, 1);
        break;
    case REGION:
    case REGIONS:
        APPEND(&settings->regions, (struct given){id == REGION ? ARGUMENT : BED_FILE, value});
        break;
    case MIN_WINDOW:
        settings->has_min_window = true;
        settings->min_window = parse_size("--min-window", value, 0);
        break;
    case JOIN:
        settings->join = true;
        break;
    case 's':
        if (settings->string)
            bad_usage("give --string once");
        settings->string = value;
        break;
    case 'F':
        settings->reading.format = parse_format(value);
        break;
    case ENCODING:
        settings->reading.encoding = check_encoding(value);
        break;
    case 'i':
    case KEEP_CASE:
        set_case(settings, id == 'i' ? CST_CASE_FOLD : CST_CASE_KEEP);
        break;
    case SOFT_MASK:
        set_case(settings, CST_CASE_SOFT_MASK);
        break;
    case WITH_FILENAME:
        settings->with_filename = true;
        break;
    case BED:
        settings->bed = true;
        break;
    case 'o':
        settings->output = strcmp(value, "-") == 0 ? NULL : value;
        break;
    case 'H':
        settings->no_header = true;
        break;
    case 'w':
        settings->has_width = true;
        settings->width = parse_size("--width", value, 0);
        break;
    case 't':
        settings->analysis.threads = parse_size("--threads", value, 1);
        break;
    case SHARD:
        parse_shard(settings, value);
        break;
    case 'v':
        settings->verbose = true;
        break;
    default:
        settings->quiet = true;
        silence_warnings();
    }
}
