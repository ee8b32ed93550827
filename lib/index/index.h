/* An index is the same arrays whether it was just built or read from a file. */
#ifndef INDEX_INDEX_H
#define INDEX_INDEX_H

#include "base/minima.h"
#include "index/format.h"
#include "text/text.h"

struct cst_index {
    cst_text *text;                        /* flat */
    struct stored sections[SECTION_COUNT]; /* owned from SUFFIXES on, unless the text has them */
};

/*
 * These describe range minima: over the suffix array, for a first occurrence; over its complements,
 * for a last one; and over the periods of the lower marks.
 */
struct minima first_start_minima(const cst_index *index);
struct minima last_start_minima(const cst_index *index);
struct minima period_minima(const cst_index *index);

#endif
