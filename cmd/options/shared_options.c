#include "options/shared_options.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "buffers/escape.h"
#include "console/messages.h"
#include "options/processors.h"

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
    MAX_THREADS = 1024
};

const struct option_spec shared_options[] = {
    {'e', "pattern", "PATTERN", "look for PATTERN; may be repeated", PATTERNS, TAKES_PATTERNS},
    {'f', "pattern-file", "FILE", "patterns, one a line or as FASTA", PATTERNS, TAKES_PATTERNS},
    {PATTERNS_AT, "patterns-at", "FILE", "look up the intervals of a BED file or table", PATTERNS,
     TAKES_PATTERNS},

    {MIN_LENGTH, "min-length", "N", "only lengths of at least N", SELECTION, TAKES_LENGTHS},
    {MAX_LENGTH, "max-length", "N", "only lengths of at most N", SELECTION, TAKES_LENGTHS},
    {'n', "max-rows", "N", "at most N rows for each record or window", SELECTION,
     TAKES_ROW_OPTIONS},

    {'s', "string", "TEXT", "analyse TEXT instead of a file", INPUT, READS_TEXTS},
    {'F', "format", "NAME", "auto, fasta, fastq, text, lines, tokens or raw", INPUT, READS_TEXTS},
    {ENCODING, "encoding", "NAME", "the input's encoding (default UTF-8)", INPUT, READS_TEXTS},
    {'i', "ignore-case", NULL, "fold to upper case (default in FASTA, FASTQ)", INPUT, READS_TEXTS},
    {KEEP_CASE, "keep-case", NULL, "do not fold letters", INPUT, READS_TEXTS},
    {MASK, "mask", "SYMBOLS", "these symbols match nothing", INPUT, TAKES_MASK},
    {WINDOW, "window", "W", "analyse each window of W symbols on its own", INPUT, TAKES_WINDOWS},
    {STEP, "step", "S", "start a window every S symbols (default W)", INPUT, TAKES_WINDOWS},
    {JOIN, "join", NULL, "treat all records as one collection", INPUT, TAKES_JOIN},
    {SHARD, "shard", "I/N", "only records or windows I, I+N, I+2N, ...", INPUT, READS_TEXTS},

    {'o', "output", "FILE", "write FILE, completely or not at all", OUTPUT, EVERY_TOOL},
    {'H', "no-header", NULL, "leave out the header line", OUTPUT, READS_TEXTS},
    {'w', "width", "N", "show N symbols of a factor (default 60; 0: all)", OUTPUT, READS_TEXTS},
    {DRAW, "draw", NULL, "draw the rows under a short text", OUTPUT, TAKES_ROW_OPTIONS},

    {'t', "threads", "N", "default: the processors available", OTHER, READS_TEXTS},
    {'q', "quiet", NULL, "no warnings and no progress", OTHER, EVERY_TOOL},
    {'h', "help", NULL, "show this help", OTHER, EVERY_TOOL},
    {'V', "version", NULL, "show the version", OTHER, EVERY_TOOL},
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
    const char *slash = strchr(name, '/'), *second = slash ? strchr(slash + 1, '/') : NULL;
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
    const char *fault = mask[0] ? fault_in_pattern(mask) : "is empty";
    if (fault)
        bad_usage("--mask %s", fault);
    return mask;
}

static void parse_shard(struct settings *settings, const char *text)
{
    struct decimal number, count;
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
    if (settings->reading.letter_case && settings->reading.letter_case != letter_case)
        bad_usage("--ignore-case and --keep-case exclude each other");
    settings->reading.letter_case = letter_case;
}

static void add_pattern(struct settings *settings, enum given_as source, const char *value)
{
    if (source == ARGUMENT && fault_in_pattern(value))
        bad_usage("the pattern %s", fault_in_pattern(value));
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
    case 'o':
        settings->output = strcmp(value, "-") == 0 ? NULL : value;
        break;
    case 'H':
        settings->no_header = true;
        break;
    case 'w':
        settings->width = parse_size("--width", value, 0);
        break;
    case 't':
        settings->analysis.threads = parse_size("--threads", value, 1);
        break;
    case SHARD:
        parse_shard(settings, value);
        break;
    default:
        settings->quiet = true;
        silence_warnings();
    }
}

static void take_operands(struct settings *settings, unsigned groups, char *const *operands,
                          size_t count)
{
    static char *const standard_input[] = {"-"};
    if (groups & TAKES_PATTERNS && settings->patterns.count == 0) {
        if (count-- == 0)
            bad_usage("a pattern is missing");
        add_pattern(settings, ARGUMENT, *operands++);
    }
    if (settings->string && count > 0)
        bad_usage("--string takes the place of files, but '%s' is given too", operands[0]);
    settings->files = count ? operands : standard_input;
    settings->file_count = count ? count : !settings->string;

    size_t pattern_readers = 0, text_readers = 0;
    for (size_t i = 0; i < settings->patterns.count; i++)
        pattern_readers += settings->patterns.items[i].source != ARGUMENT &&
                           strcmp(settings->patterns.items[i].value, "-") == 0;
    for (size_t i = 0; i < settings->file_count; i++)
        text_readers += strcmp(settings->files[i], "-") == 0;
    if (pattern_readers > 0 && pattern_readers + text_readers > 1)
        bad_usage("standard input can give the patterns or the text, not both; name a file");
}

void complete_settings(struct settings *settings, unsigned groups, char *const *operands,
                       size_t count)
{
    take_operands(settings, groups, operands, count);
    if (settings->step && !settings->window)
        bad_usage("--step needs --window");
    if (settings->join && (settings->window || settings->shard))
        bad_usage("--join does not go with %s", settings->window ? "--window" : "--shard");
    if (settings->analysis.max_length &&
        settings->analysis.min_length > settings->analysis.max_length)
        bad_usage("--min-length is above --max-length");
    if (settings->reading.encoding && settings->reading.format == CST_FORMAT_RAW)
        bad_usage("--encoding does not go with --format raw, which reads bytes as they are");

    if (settings->string && settings->reading.format == CST_FORMAT_AUTO)
        settings->reading.format = CST_FORMAT_TEXT;
    if (!settings->step)
        settings->step = settings->window;
    if (!settings->width)
        settings->width = UINT32_MAX;
    if (!settings->analysis.threads)
        settings->analysis.threads = available_processors();
    settings->analysis.threads = MIN(settings->analysis.threads, MAX_THREADS);
}
