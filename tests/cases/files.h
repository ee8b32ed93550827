/* From the numbers of a subject to the library's texts, by way of files in memory. */
#ifndef CASES_FILES_H
#define CASES_FILES_H

#include "cases/subject.h"

static inline size_t id_width(cst_format format)
{
    return format == CST_FORMAT_U16 ? sizeof(uint16_t) : sizeof(uint32_t);
}

/* Reads all of the input, and joins its records in one of the library's ways. */
cst_text *read_input(struct draws *draws, const struct subject *subject);

/* Returns the record at `*start`, and moves on to the next, or past the end of the input. */
struct word next_record(struct word input, uint32_t *start);

/* Returns a pattern for `model`, a text of the subject. It is folded if the model says so. */
cst_text *parse_pattern(const struct subject *subject, const cst_text *model, struct word pattern);

/* Frees a text, and returns it as read from its index file. */
cst_text *pass_through_index(cst_text *text, unsigned threads);

/* Returns what cst_text_spell should give for a word without barriers. The caller frees it. */
char *spell_word(const struct subject *subject, struct word word, size_t *size);

/*
 * Returns UTF-8 as the inside of a JSON string, with a needless escape at about every so many
 * bytes. The caller frees it.
 */
char *quote_for_json(const char *bytes, size_t size, uint32_t every);

#endif
