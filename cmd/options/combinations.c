#include "options/combinations.h"

#include <string.h>
#include <sys/param.h>

#include "console/messages.h"
#include "options/processors.h"
#include "options/shared_options.h"

enum {
    MAX_THREADS = 1024
};

static size_t count_standard_inputs(const given_list *list)
{
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].source != ARGUMENT && strcmp(list->items[i].value, "-") == 0)
            count++;
    return count;
}

static void take_operands(struct settings *settings, unsigned groups, char *const *operands,
                          size_t count)
{
    static char *const standard_input[] = {"-"};
    if (groups & TAKES_PATTERNS && settings->patterns.count == 0) {
        if (count == 0)
            bad_usage("a pattern is missing");
        add_pattern(settings, ARGUMENT, operands[0]);
        operands++;
        count--;
    }
    if (settings->string && count > 0)
        bad_usage("--string takes the place of files, but '%s' is given too", operands[0]);
    bool reads_standard_input = count == 0 && !settings->string;
    settings->files = count ? operands : standard_input;
    settings->file_count = reads_standard_input ? 1 : count;

    size_t region_readers = count_standard_inputs(&settings->regions);
    size_t text_readers = 0;
    size_t list_readers = region_readers + count_standard_inputs(&settings->patterns);
    for (size_t i = 0; i < settings->file_count; i++)
        if (strcmp(settings->files[i], "-") == 0)
            text_readers++;
    if (list_readers > 0 && list_readers + text_readers > 1)
        bad_usage("standard input can give the %s or one other input, not both; name a file",
                  region_readers ? "regions" : "patterns");
}

static void check_windows(const struct settings *settings)
{
    if (settings->step && !settings->window)
        bad_usage("--step needs --window");
    if (settings->has_min_window && !settings->has_windows)
        bad_usage("--min-window needs windows or regions");
    refuse_together(settings->join && settings->window, "--join", "--window");
    refuse_together(settings->join && settings->regions.count, "--join", "regions");
    refuse_together(settings->join && settings->shard, "--join", "--shard");
}

static void check_reading(const struct settings *settings)
{
    if (settings->reading.encoding && settings->reading.format == CST_FORMAT_RAW)
        bad_usage("--encoding does not go with --format raw, which reads bytes as they are");
    if (settings->reading.format != CST_FORMAT_TOKENS)
        return;
    refuse_together(settings->both_strands, "--both-strands", "tokens");
    refuse_together(settings->iupac, "--iupac", "tokens");
    refuse_together(settings->reading.letter_case == CST_CASE_SOFT_MASK, "--soft-mask", "tokens");
}

static void check_rows(const struct settings *settings)
{
    if (settings->analysis.max_length &&
        settings->analysis.min_length > settings->analysis.max_length)
        bad_usage("--min-length is above --max-length");
    refuse_together(settings->bed && settings->with_filename, "--bed", "--with-filename");
    refuse_together(settings->draw && settings->bed, "--draw", "--bed");
    refuse_together(settings->draw && settings->with_filename, "--draw", "--with-filename");
    refuse_together(settings->draw && settings->both_strands, "--draw", "--both-strands");
}

void complete_settings(struct settings *settings, unsigned groups, char *const *operands,
                       size_t count)
{
    take_operands(settings, groups, operands, count);
    settings->has_windows = settings->window || settings->regions.count;
    check_windows(settings);
    check_reading(settings);
    check_rows(settings);
    refuse_together(settings->verbose && settings->quiet, "--verbose", "--quiet");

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

void refuse_with_mode(const struct settings *settings, bool given, const char *option)
{
    if (given)
        bad_usage("%s does not go with --%s", option, settings->mode_name);
}

void refuse_together(bool both, const char *option, const char *other)
{
    if (both)
        bad_usage("%s does not go with %s", option, other);
}
