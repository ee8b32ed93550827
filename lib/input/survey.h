/*
 * Watches the first lines of a `text` for signs of a sequence file: a *title*, which is any first
 * line that stands above a header, is an error if the format was detected, and wrapped DNA is a
 * warning. It sees the lines as they are read, since they may be too large to look ahead over.
 */
#ifndef INPUT_SURVEY_H
#define INPUT_SURVEY_H

#include "input/input.h"

struct surveyed_line {
    uint64_t number;
    uint64_t size; /* without white space */
    uint8_t first; /* that is not white space */
    bool has_non_letter, has_non_base;
};

/* Starts zeroed. */
struct survey {
    struct surveyed_line current, previous, before_previous;
    uint64_t title_line;
    unsigned lines; /* that are neither blank nor comments */
    uint64_t first_size;
    bool has_non_base;
};

/* Whether the survey must still see each line. */
bool needs_lines(const struct survey *survey, const struct input *input);

/* Sees a chunk of a line, before it is taken from the stream. */
cst_status survey_chunk(struct survey *survey, struct input *input, struct line_chunk chunk);
cst_status survey_finish(struct survey *survey, struct input *input);

#endif
