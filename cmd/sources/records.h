/* The records of all inputs, one after another or joined. */
#ifndef SOURCES_RECORDS_H
#define SOURCES_RECORDS_H

#include "console/messages.h"
#include "files/files.h"
#include "options/settings.h"
#include "sources/names.h"
#include "sources/rereading.h"

/* The names of a record and of its input. Its text knows where it lies. */
struct part {
    const char *name, *file;
};

/* What a tool asks of its input. */
struct input_rules {
    bool refuses_masks;
    bool takes_oversize; /* texts of nucleotides, beyond CST_MAX_LENGTH */
    bool keeps_headers;
    bool masks_unknown; /* N and X, in nucleotides */
    unsigned threads;
    bool is_quiet, watches_names;
    const char *name_advice; /* for watch_name */

    /* As in cst_reader_expect_rewriting. Prose in a sequence is then an error, but for -F fasta. */
    bool is_rewritten, expects_sequences;
    struct rereading *rereading; /* NULL unless the inputs will be read again */

    /* May be NULL. It is like the next, but comes as soon as a record has been read. */
    void (*check_record)(void *context, const cst_record *record, const struct input_file *file,
                         struct message *message);

    /*
     * May be NULL. Sees each record in turn before it is analysed, even if it is another shard's.
     * If it writes a message, the input ends with that error.
     */
    void (*see_record)(void *context, const cst_text *text, cst_span span, const struct part *part,
                       struct message *message);

    /* May be NULL. Sees each input that has been read to its end. */
    void (*see_end)(void *context, const struct input_file *file);
    void *context;
};

struct record_source {
    const struct inputs *inputs;
    struct input_rules rules;

    size_t inputs_opened;
    uint64_t records; /* of all inputs so far */
    struct input_file file;
    struct name_watch names;
    size_t first_input;          /* of the latest record or collection */
    LIST(struct part) parts;     /* of the collection */
    LIST(uint32_t) file_records; /* how many of those each of its inputs has */
    /* Of the parts, or of the latest record: each name, and its header if those are kept. */
    struct buffer labels; /* each string has its NUL */
    struct message error; /* empty unless the input failed */
};

/* Opens no file yet. Sources share nothing, so several may be read at once, even of one file. */
void open_records(struct record_source *source, const struct inputs *inputs,
                  struct input_rules rules);

/*
 * These return the next record, or all records joined, for the caller to free. They return NULL at
 * the end, and after an error.
 */
cst_text *next_record(struct record_source *source);
cst_text *next_collection(struct record_source *source);

/* Returns the header that follows a name among the labels. */
static inline const char *header_after(const char *name)
{
    return name + strlen(name) + 1;
}

void record_source_free(struct record_source *source);

#endif
