#include "common/units.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

enum {
    WARN_ALPHA = 31 /* beside the kinds of cst_warning */
};

const struct part *part_at(const struct unit *unit, uint32_t position)
{
    size_t low = 0;
    for (size_t high = unit->part_count; high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        if (unit->parts[middle].offset <= position)
            low = middle;
        else
            high = middle;
    }
    return &unit->parts[low];
}

PRINTF_LIKE(2) static void set_error(struct unit_source *source, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(source->error, sizeof source->error, format, arguments);
    va_end(arguments);
}

static bool first_warning(struct unit_source *source, unsigned kind)
{
    bool first = !source->settings->quiet && !(source->warned >> kind & 1);
    source->warned |= 1U << kind;
    return first;
}

static void relay_warning(void *context, cst_warning kind, const char *message)
{
    struct unit_source *source = context;
    if (!first_warning(source, kind))
        return;
    bool cannot_mask = kind == CST_WARN_RUN_OF_N && source->refuses_masks;
    warn("%s%s", message, cannot_mask ? " with the tools and modes that take it" : "");
}

static void check_alpha(struct unit_source *source, const cst_text *text)
{
    const struct settings *settings = source->settings;
    cst_text_info info = cst_text_describe(text);
    uint32_t most = settings->window ? MIN(settings->window, info.unmasked) : info.unmasked;
    if (settings->alpha.positions > most && first_warning(source, WARN_ALPHA))
        warn("%s: alpha %u is above the %u symbols of %s '%s', so nothing reaches it; a "
             "percentage suits any length",
             source->file.name, settings->alpha.positions, most,
             settings->join     ? "the collection from record"
             : settings->window ? "a window of record"
                                : "record",
             info.name);
}

static bool open_next_input(struct unit_source *source)
{
    const struct settings *settings = source->settings;
    if (source->inputs_opened == (settings->string ? 1 : settings->file_count))
        return false;
    cst_read_options reading = settings->reading;
    reading.warn = settings->quiet ? NULL : relay_warning;
    reading.context = source;
    const char *path = settings->files[source->inputs_opened++];
    if (settings->string) {
        source->file = (struct input_file){.name = "string", .descriptor = STDIN_FILENO};
        if (cst_reader_from_memory(settings->string, strlen(settings->string), source->file.name,
                                   &reading, &source->file.reader) != CST_OK)
            fail_for_memory();
    } else if (!open_input(&source->file, path, &reading)) {
        set_error(source, "%s: cannot open: %s", path, strerror(errno));
    }
    return source->file.reader != NULL;
}

static cst_text *next_record(struct unit_source *source)
{
    cst_text *record = NULL;
    while (!record && !source->error[0] && (source->file.reader || open_next_input(source))) {
        if (cst_reader_next(source->file.reader, &record) != CST_OK)
            set_error(source, "%s", cst_reader_error(source->file.reader));
        if (!record)
            close_input(&source->file);
    }
    if (record && source->refuses_masks && cst_text_describe(record).has_mask) {
        set_error(source,
                  "%s: the index was built with --mask, which seeds and covers do not allow; build "
                  "one without it",
                  source->file.name);
        cst_text_free(record);
        return NULL;
    }
    if (record && source->see_record)
        source->see_record(source->context, cst_text_describe(record).name);
    if (record && !source->settings->join)
        check_alpha(source, record);
    return record;
}

static bool in_shard(struct unit_source *source)
{
    const struct settings *settings = source->settings;
    return !settings->shard || source->numbered++ % settings->shard_count == settings->shard - 1;
}

static cst_text *next_whole_record(struct unit_source *source)
{
    cst_text *record;
    while ((record = next_record(source)) && !in_shard(source))
        cst_text_free(record);
    return record;
}

static cst_text *next_window(struct unit_source *source, uint32_t *offset)
{
    cst_text *window = NULL;
    while (!window && !source->error[0] &&
           (source->windowed || (source->windowed = next_record(source)))) {
        uint32_t length = cst_text_describe(source->windowed).length;
        uint32_t start = *offset = (uint32_t)source->next_window;
        uint32_t end = start + MIN(source->settings->window, length - start);
        cst_status status =
            in_shard(source) ? cst_text_slice(source->windowed, start, end, &window) : CST_OK;
        if (status != CST_OK)
            set_error(source, "%s: %s; %s", source->file.name, cst_status_message(status),
                      remedy_for(status));
        source->next_window += source->settings->step;
        if (end == length || source->next_window >= length) {
            cst_text_free(source->windowed);
            source->windowed = NULL;
            source->next_window = 0;
        }
    }
    return window;
}

static void refuse_collection(struct unit_source *source, cst_status status, uint64_t length)
{
    if (status == CST_NO_MEMORY)
        set_error(
            source,
            "%s: out of memory: the collection has %llu symbols and needs %llu MB or more; %s",
            source->file.name, (unsigned long long)length,
            (unsigned long long)howmany(length * 8, 1000000), remedy_for(status));
    else if (status == CST_BAD_ARGUMENT)
        set_error(source, "%s: --join cannot mix characters, tokens and raw bytes",
                  source->file.name);
    else
        set_error(source, "%s: cannot join: %s; %s", source->file.name, cst_status_message(status),
                  remedy_for(status));
}

static cst_text *next_collection(struct unit_source *source)
{
    LIST(cst_text *) records = {0};
    uint64_t offset = 0;
    for (cst_text *record; offset <= CST_MAX_LENGTH + 1 && (record = next_record(source));) {
        cst_text_info info = cst_text_describe(record);
        APPEND(&records, record);
        APPEND(&source->parts,
               (struct part){copy_string(info.name, SIZE_MAX), (uint32_t)offset, info.length});
        offset += (uint64_t)info.length + 1;
    }
    cst_text *joined = NULL;
    if (records.count > 0 && !source->error[0]) {
        cst_status status = offset > CST_MAX_LENGTH + 1
                                ? CST_TOO_LONG
                                : cst_text_join(records.items, records.count, &joined);
        if (status == CST_OK)
            check_alpha(source, joined);
        else
            refuse_collection(source, status, offset - 1);
    }
    for (size_t i = 0; i < records.count; i++)
        cst_text_free(records.items[i]);
    free(records.items);
    return joined;
}

bool next_unit(struct unit_source *source, struct unit *unit)
{
    *unit = (struct unit){0};
    if (source->settings->join)
        unit->text = next_collection(source);
    else if (source->settings->window)
        unit->text = next_window(source, &unit->offset);
    else
        unit->text = next_whole_record(source);
    if (!unit->text)
        return false;
    unit->info = cst_text_describe(unit->text);
    unit->file = source->file.name;
    unit->parts = source->parts.items;
    unit->part_count = source->parts.count;
    return true;
}

void unit_source_free(struct unit_source *source)
{
    for (size_t i = 0; i < source->parts.count; i++)
        free(source->parts.items[i].name);
    free(source->parts.items);
}
