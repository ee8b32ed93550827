/*
 * What a verbatim rewrite does to each record. An *edit* stands in a table's buffer in place of a
 * row, so it is made on any thread, and reaches workers/copier.h in its batch's turn.
 */
#ifndef OUTPUT_EDITS_H
#define OUTPUT_EDITS_H

#include "output/rewrite.h"

struct edit_row {
    cst_change change;
    uint64_t length; /* of the record */
    size_t count;
    cst_long_span stretches[];
};

static inline const struct edit_row *edit_after(const struct edit_row *edit)
{
    return (const struct edit_row *)(edit->stretches + edit->count);
}

/* Its context is a rewriter. The complete edits of a subject are written together. */
extern const struct record_writer edit_writer;

#endif
