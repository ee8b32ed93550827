#ifndef UNIT_ANSWERS_H
#define UNIT_ANSWERS_H

#include "unit/check.h"

/*
 * Asks every question of the library about a text of at least 8 symbols, and mixes the answers
 * into `*digest`. Stops at the first failure. The visitors allocate nothing.
 */
cst_status digest_answers(const cst_text *text, unsigned threads, uint64_t *digest);

/* Its two halves: the bytes of the index, which may differ between sorters, and all else. */
cst_status digest_index(const cst_text *text, unsigned threads, uint64_t *digest);
cst_status digest_rows(const cst_text *text, unsigned threads, uint64_t *digest);

/* The rows in groups that share nothing, for tests whose cost is the square of what they ask. */
typedef cst_status text_digester(const cst_text *text, unsigned threads, uint64_t *digest);
enum {
    ROW_GROUP_COUNT = 9
};
extern text_digester *const ROW_GROUPS[ROW_GROUP_COUNT];

/* Asks the same of every record of a file. */
cst_status digest_file(const void *bytes, size_t size, cst_read_options options, text_digester *ask,
                       uint64_t *digest);

/* Only the answers for which near copies have shortcuts. */
cst_status digest_long_repeats(const cst_text *text, unsigned threads, uint64_t *digest);

/* Makes a call unless `status` shows a failure. */
#define THEN(call) (status = status == CST_OK ? (call) : status)

#endif
