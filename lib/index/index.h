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
 * Describes the range minima of a section: over the suffix array, for a first occurrence; over its
 * complements, for a last one; or over the periods of the lower marks.
 */
struct minima minima_in(const cst_index *index, enum section section);

/*
 * Finds the *locus* of a pattern in the trie, in O(m) expected time: the highest node whose label
 * starts with it, or else all zeros. False if the index is damaged.
 */
bool trie_find(const cst_index *index, const struct string *pattern, struct trie_node *locus);

#endif
