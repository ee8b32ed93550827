/* Tells JSON lines that are read as something else. input/parsers.h has their parser. */
#ifndef INPUT_JSON_LINES_H
#define INPUT_JSON_LINES_H

#include "input/input.h"

/*
 * Whether the first line that is not blank is a JSON object. It looks ahead by about a megabyte,
 * and a longer line counts if it has no fault up to there.
 */
bool starts_with_json_object(struct stream *stream);

/* To be called once the format is known, before the first record. */
void warn_of_json_lines(struct input *input);

#endif
