/*
 * What a verbatim rewrite does to each record. An *edit* stands in a table's buffer in place of a
 * row, so it is made on any thread, and reaches workers/copier.h in its batch's turn.
 */
#ifndef OUTPUT_EDITS_H
#define OUTPUT_EDITS_H

#include "output/table.h"

struct edit_row {
    cst_change change;
    uint32_t length; /* of the record */
    uint32_t count;
    cst_span stretches[];
};

static inline const struct edit_row *edit_after(const struct edit_row *edit)
{
    return (const struct edit_row *)(edit->stretches + edit->count);
}

struct editor {
    struct table *table;
    cst_change change; /* CST_DROP also for `keep` */

    uint32_t record;
    size_t row;        /* where its edit starts in the buffer */
    uint32_t coverage; /* of its stretches so far */
};

struct editor open_editor(struct table *table, cst_change change);

/* Takes the subject's next stretch, which lies within a record. Its context is the editor. */
cst_span_visitor edit_span;

/* Adds the edits that are left. All edits of a subject are written together. */
cst_status finish_edits(struct editor *editor);

#endif
