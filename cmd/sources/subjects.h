/* What a tool analyses in one go: a record, a window of one, or all records joined. */
#ifndef SOURCES_SUBJECTS_H
#define SOURCES_SUBJECTS_H

#include "buffers/buffer.h"
#include "console/messages.h"
#include "options/settings.h"
#include "sources/files.h"

/* A record of a collection. */
struct part {
    const char *name;
    uint32_t offset, length;
};

struct subject {
    cst_text *text;
    cst_text_info info;
    const char *file;
    uint32_t offset;          /* of a window in its record */
    const struct part *parts; /* of a collection, or NULL */
    size_t part_count;
};

/* The part that holds a position of a collection. */
const struct part *part_at(const struct subject *subject, uint32_t position);

/* Set the first five fields and zero the rest. */
struct subject_source {
    const struct settings *settings;
    bool refuses_masks, takes_long;
    void (*see_record)(void *context, const char *name); /* even if another shard's; may be NULL */
    void *context;

    size_t inputs_opened;
    struct input_file file;
    cst_text *windowed; /* the record being cut */
    uint64_t next_window;
    uint64_t numbered; /* subjects of all shards */
    LIST(struct part) parts;
    struct buffer part_names; /* each with its NUL */
    unsigned warned;
    char error[MESSAGE_SIZE]; /* empty unless the input failed */
};

/* The caller frees the subject's text. False at the end, and after an error. */
bool next_subject(struct subject_source *source, struct subject *subject);
void subject_source_free(struct subject_source *source);

#endif
