/*
 * The lines of the file from which a text was read. A line *starts* at the first symbol that is in
 * it or comes after it, so blank lines between words share one start. A record's first line has no
 * entry, and the line of a position is 1 more than its record's starts up to there.
 */
#ifndef TEXT_LINES_H
#define TEXT_LINES_H

#include "text/builder.h"

/*
 * Notes that a line has ended. CST_TOO_LONG if the builder, with the collection that it is to join,
 * would have over CST_MAX_LENGTH starts.
 */
cst_status note_line_end(struct builder *builder);

/*
 * Notes the lines of a part whose symbols will be the next of a collection. If the part has no
 * lines of its own, neither has the collection.
 */
void note_lines_of_part(struct builder *whole, const cst_text *part);

#endif
