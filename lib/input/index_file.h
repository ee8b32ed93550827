/* The records of an index file, from a mapping where that is possible and else from the stream. */
#ifndef INPUT_INDEX_FILE_H
#define INPUT_INDEX_FILE_H

#include "input/input.h"

/* Starts zeroed. Index files may be concatenated. */
struct index_file {
    uint64_t records; /* since the last end entry */
    bool complete;
};

bool index_ahead(struct stream *stream);
bool surely_index_ahead(struct stream *stream); /* by all of its magic, for a stream of any bytes */

/* Whether a text's letters have been turned to upper case. */
bool has_folded_letters(const cst_text *text);

/* Leaves `*text` as it is after the last record. */
cst_status read_index_record(struct index_file *file, struct input *input, cst_text **text);

#endif
