#include "sources/records.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "buffers/escape.h"

enum {
    LEAST_BYTES_A_SYMBOL = 1
};

void open_records(struct record_source *source, const struct inputs *inputs,
                  struct input_rules rules)
{
    *source = (struct record_source){.inputs = inputs, .rules = rules};
}

static void take_warning(void *context, cst_warning kind, const char *message)
{
    struct record_source *source = context;
    const struct input_rules *rules = &source->rules;
    if (kind == CST_WARN_PROSE && rules->is_rewritten &&
        source->inputs->reading.format != CST_FORMAT_FASTA)
        set_message(&source->error, "%s, or else -F fasta to rewrite it as a sequence", message);
    else if (kind != CST_WARN_RUN_OF_N || !rules->masks_unknown)
        relay_warning(rules->refuses_masks ? " with the tools and modes that take it" : NULL, kind,
                      message);
}

static bool open_next_input(struct record_source *source)
{
    const struct inputs *inputs = source->inputs;
    const struct input_rules *rules = &source->rules;
    size_t input = source->inputs_opened;
    if (input == count_inputs(inputs))
        return false;
    source->inputs_opened++;
    cst_read_options reading = inputs->reading;
    reading.context = source;
    /* Without a taker of warnings, the reader need not look for their causes. */
    reading.warn = rules->is_quiet && !rules->is_rewritten ? NULL : take_warning;
    if (inputs->string) {
        source->file = open_string(inputs->string, &reading);
    } else if (!open_input(&source->file, inputs->files[input], &reading)) {
        set_message(&source->error, "%s: cannot open: %s", inputs->files[input], strerror(errno));
        return false;
    }
    if (rules->rereading)
        begin_first_reading(rules->rereading, input, &source->file, &reading);
    configure_reader(source->file.reader, inputs, rules->threads);
    if (rules->takes_oversize)
        cst_reader_allow_long(source->file.reader);
    if (rules->is_rewritten)
        cst_reader_expect_rewriting(source->file.reader, rules->expects_sequences);
    return true;
}

/* Closes the current input, which has ended or failed. */
static void end_input(struct record_source *source, cst_status status)
{
    const struct input_rules *rules = &source->rules;
    if (status != CST_OK && !is_set(&source->error))
        set_message(&source->error, "%s", cst_reader_error(source->file.reader));
    if (rules->see_end && !is_set(&source->error))
        rules->see_end(rules->context, &source->file);
    if (rules->rereading)
        end_first_reading(rules->rereading, source->inputs_opened - 1, source->records);
    close_input(&source->file);
}

/* Checks the record that has just been read, and adds its labels. */
static void note_record(struct record_source *source)
{
    cst_record record = cst_reader_latest(source->file.reader);
    source->records++;
    if (source->rules.watches_names)
        watch_name(&source->names, source->rules.name_advice,
                   (struct known_name){record.name, source->file.name}, source->inputs_opened - 1,
                   source->inputs->file_count);
    if (source->rules.check_record && !is_set(&source->error))
        source->rules.check_record(source->rules.context, &record, &source->file, &source->error);
    buffer_add(&source->labels, record.name, strlen(record.name) + 1);
    if (!source->rules.keeps_headers)
        return;
    if (record.header)
        buffer_add_string(&source->labels, record.header);
    else
        add_escaped(&source->labels, record.name, strlen(record.name), 0);
    buffer_add(&source->labels, "", 1);
}

/*
 * Shows the records of a text to the tool, and returns the text. After an error it frees it and
 * returns NULL.
 */
static cst_text *show_parts(struct record_source *source, cst_text *text, const struct part *parts)
{
    const struct input_rules *rules = &source->rules;
    uint32_t count = text && rules->see_record ? cst_text_records(text) : 0;
    for (uint32_t i = 0; i < count && !is_set(&source->error); i++)
        rules->see_record(rules->context, text, cst_text_record_span(text, i), &parts[i],
                          &source->error);
    if (!is_set(&source->error))
        return text;
    cst_text_free(text);
    return NULL;
}

cst_text *next_record(struct record_source *source)
{
    cst_text *record = NULL;
    while (!record && !is_set(&source->error) && (source->file.reader || open_next_input(source))) {
        cst_status status = cst_reader_next(source->file.reader, &record);
        if (!record)
            end_input(source, status);
    }
    if (!record)
        return NULL;
    cst_text_info info = cst_text_describe(record);
    if (source->rules.refuses_masks && info.has_mask)
        set_message(
            &source->error,
            "%s: the index was built with --mask, which seeds and covers do not allow; build "
            "one without it",
            source->file.name);
    source->labels.size = 0;
    source->first_input = source->inputs_opened - 1;
    note_record(source);
    return show_parts(source, record, &(struct part){info.name, source->file.name});
}

/* Makes the collection's files reach up to the latest input. */
static void add_files(struct record_source *source)
{
    while (source->first_input + source->file_records.count < source->inputs_opened)
        APPEND(&source->file_records, 0);
}

/* Adds the next record of any input to a collection. Returns whether there was one. */
static bool collect_record(struct record_source *source, cst_collection *collection)
{
    const char *name = NULL;
    while (!name && !is_set(&source->error) && (source->file.reader || open_next_input(source))) {
        cst_status status =
            cst_reader_collect(source->file.reader, collection, &name, &(uint32_t){0});
        if (!name)
            end_input(source, status);
    }
    add_files(source);
    if (!name)
        return false;
    note_record(source);
    source->file_records.items[source->file_records.count - 1]++;
    APPEND(&source->parts, (struct part){.file = source->file.name});
    return true;
}

static cst_text *finish_collection(struct record_source *source, cst_collection *collection)
{
    cst_text *joined;
    unsigned long long length = cst_collection_length(collection);
    cst_status status = cst_collection_finish(collection, &joined);
    if (status == CST_NO_MEMORY)
        set_message(
            &source->error,
            "%s: out of memory: the collection has %llu symbols and needs %llu MB or more; %s",
            source->file.name, length, howmany(length * LEAST_BYTES_A_SYMBOL + 1, 1000000),
            remedy_for(status));
    else if (status != CST_OK)
        set_message(
            &source->error,
            "%s: the collection is over the limit of 2,000,000,000 symbols for text that is "
            "not nucleotides; join fewer records",
            source->file.name);
    else if (cst_text_set_files(joined, source->file_records.items,
                                (uint32_t)source->file_records.count) != CST_OK)
        fail_for_memory();
    const char *name = source->labels.bytes;
    for (size_t i = 0; i < source->parts.count; i++) {
        source->parts.items[i].name = name;
        const char *last = source->rules.keeps_headers ? header_after(name) : name;
        name = last + strlen(last) + 1;
    }
    return show_parts(source, joined, source->parts.items);
}

cst_text *next_collection(struct record_source *source)
{
    cst_collection *collection;
    if (cst_collection_new(&collection) != CST_OK)
        fail_for_memory();
    bool any = false;
    while (collect_record(source, collection))
        any = true;
    cst_text *joined =
        any && !is_set(&source->error) ? finish_collection(source, collection) : NULL;
    cst_collection_free(collection);
    return joined;
}

void record_source_free(struct record_source *source)
{
    name_watch_free(&source->names);
    free(source->labels.bytes);
    free(source->parts.items);
    free(source->file_records.items);
}
