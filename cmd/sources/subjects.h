/* What a tool analyses in one go: a record, a window or region of one, or all records joined. */
#ifndef SOURCES_SUBJECTS_H
#define SOURCES_SUBJECTS_H

#include "sources/records.h"
#include "sources/regions.h"

struct subject {
    cst_text *text;
    cst_text_info info;
    const char *file;
    size_t input;           /* the number of its first file, from 0 */
    uint64_t record_number; /* from 1; a collection counts as one */
    struct seams seams;
    cst_molecule molecule; /* of the whole record if an option needs it, or else none */
    uint32_t offset;       /* of a window in its record */
    struct part *parts;    /* of a collection, or NULL */
    char *labels; /* that those point into; or a whole record's header, if headers are kept */
};

void subject_free(struct subject *subject);

/* Records are numbered as in cst_text_record_at, so a subject that is no collection has one. */
static inline cst_span span_of_record(const struct subject *subject, uint32_t record)
{
    return cst_text_record_span(subject->text, record);
}

static inline struct part part_of_record(const struct subject *subject, uint32_t record)
{
    return subject->parts ? subject->parts[record]
                          : (struct part){subject->info.name, subject->file};
}

/* Returns the record that holds a position of the subject, and makes the position that record's. */
struct part place_in_record(const struct subject *subject, uint32_t *position);

static inline const char *header_of_record(const struct subject *subject, uint32_t record)
{
    return subject->parts ? header_after(subject->parts[record].name) : subject->labels;
}

cst_status count_unmasked(const struct subject *subject, cst_span span, uint32_t *count);

struct subject_source {
    const struct settings *settings;
    struct record_source records;
    struct interval_list regions;
    uint64_t texts_read; /* records or collections */
    uint64_t numbered;   /* subjects of all shards */

    struct subject record; /* the latest, if there are windows or regions */
    span_list spans;       /* of it, to be split into windows */
    size_t spans_done;
    uint64_t next_window; /* from the start of the next span */

    /* For streamed input. Within next_subject, it takes each chunk whose last record goes on. */
    void (*take_early)(void *context, struct subject *chunk);
    void *taker;
};

/* Opens the inputs of the settings, and reads their regions. A fault ends the tool. */
void open_subjects(struct subject_source *source, const struct settings *settings,
                   struct input_rules rules);

/* Gives the next subject, which the caller frees. False at the end, and after an error. */
bool next_subject(struct subject_source *source, struct subject *subject);
void subject_source_free(struct subject_source *source);

#endif
