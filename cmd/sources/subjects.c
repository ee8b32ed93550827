#include "sources/subjects.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

enum {
    LEAST_BYTES_A_SYMBOL = 2
};

const struct part *part_at(const struct subject *subject, uint32_t position)
{
    size_t low = 0;
    for (size_t high = subject->part_count; high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        if (subject->parts[middle].offset <= position)
            low = middle;
        else
            high = middle;
    }
    return &subject->parts[low];
}

PRINTF_LIKE(2) static void set_error(struct subject_source *source, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(source->error, sizeof source->error, format, arguments);
    va_end(arguments);
}

static void check_alpha(struct subject_source *source, const cst_text *text)
{
    const struct settings *settings = source->settings;
    cst_text_info info = cst_text_describe(text);
    uint32_t most = settings->window ? MIN(settings->window, info.unmasked) : info.unmasked;
    if (settings->alpha.positions > most)
        WARN_ONCE("%s: alpha %u is above the %u symbols of %s '%s', so nothing reaches it; a "
                  "percentage suits any length",
                  source->file.name, settings->alpha.positions, most,
                  settings->join     ? "the collection from record"
                  : settings->window ? "a window of record"
                                     : "record",
                  info.name);
}

static bool open_next_input(struct subject_source *source)
{
    const struct settings *settings = source->settings;
    if (source->inputs_opened == (settings->string ? 1 : settings->file_count))
        return false;
    cst_read_options reading = settings->reading;
    reading.warn = settings->quiet ? NULL : relay_warning;
    reading.context = source->refuses_masks ? " with the tools and modes that take it" : NULL;
    const char *path = settings->files[source->inputs_opened++];
    if (settings->string) {
        source->file = (struct input_file){.name = "string", .descriptor = STDIN_FILENO};
        if (cst_reader_from_memory(settings->string, strlen(settings->string), source->file.name,
                                   &reading, &source->file.reader) != CST_OK)
            fail_for_memory();
    } else if (!open_input(&source->file, path, &reading)) {
        set_error(source, "%s: cannot open: %s", path, strerror(errno));
    }
    if (source->file.reader && source->takes_long)
        cst_reader_allow_long(source->file.reader);
    return source->file.reader != NULL;
}

static cst_text *next_record(struct subject_source *source)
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
    if (record)
        check_alpha(source, record);
    return record;
}

static bool in_shard(struct subject_source *source)
{
    const struct settings *settings = source->settings;
    return !settings->shard || source->numbered++ % settings->shard_count == settings->shard - 1;
}

static cst_text *next_whole_record(struct subject_source *source)
{
    cst_text *record;
    while ((record = next_record(source)) && !in_shard(source))
        cst_text_free(record);
    return record;
}

static cst_text *next_window(struct subject_source *source, uint32_t *offset)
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

/* Returns whether there was a record. */
static bool collect_record(struct subject_source *source, cst_collection *collection)
{
    const char *name = NULL;
    uint32_t length = 0;
    while (!name && !source->error[0] && (source->file.reader || open_next_input(source))) {
        if (cst_reader_collect(source->file.reader, collection, &name, &length) != CST_OK)
            set_error(source, "%s", cst_reader_error(source->file.reader));
        if (!name)
            close_input(&source->file);
    }
    if (!name)
        return false;
    if (source->see_record)
        source->see_record(source->context, name);
    buffer_add(&source->part_names, name, strlen(name) + 1);
    APPEND(&source->parts,
           (struct part){NULL, (uint32_t)cst_collection_length(collection) - length, length});
    return true;
}

static cst_text *finish_collection(struct subject_source *source, cst_collection *collection)
{
    cst_text *joined;
    unsigned long long length = cst_collection_length(collection);
    cst_status status = cst_collection_finish(collection, &joined);
    if (status == CST_NO_MEMORY)
        set_error(
            source,
            "%s: out of memory: the collection has %llu symbols and needs %llu MB or more; %s",
            source->file.name, length, howmany(length * LEAST_BYTES_A_SYMBOL + 1, 1000000),
            remedy_for(status));
    else if (status != CST_OK)
        set_error(source,
                  "%s: the collection is over the limit of 2,000,000,000 symbols for text that is "
                  "not nucleotides; join fewer records",
                  source->file.name);
    else
        check_alpha(source, joined);
    const char *name = source->part_names.bytes;
    for (size_t i = 0; i < source->parts.count; i++, name += strlen(name) + 1)
        source->parts.items[i].name = name;
    return joined;
}

static cst_text *next_collection(struct subject_source *source)
{
    cst_collection *collection;
    if (cst_collection_new(&collection) != CST_OK)
        fail_for_memory();
    bool any = false;
    while (collect_record(source, collection))
        any = true;
    cst_text *joined = any && !source->error[0] ? finish_collection(source, collection) : NULL;
    cst_collection_free(collection);
    return joined;
}

bool next_subject(struct subject_source *source, struct subject *subject)
{
    *subject = (struct subject){0};
    if (source->settings->join)
        subject->text = next_collection(source);
    else if (source->settings->window)
        subject->text = next_window(source, &subject->offset);
    else
        subject->text = next_whole_record(source);
    if (!subject->text)
        return false;
    subject->info = cst_text_describe(subject->text);
    subject->file = source->file.name;
    subject->parts = source->parts.items;
    subject->part_count = source->parts.count;
    return true;
}

void subject_source_free(struct subject_source *source)
{
    free(source->part_names.bytes);
    free(source->parts.items);
}
