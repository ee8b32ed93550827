/* Warnings about whole records: names that repeat, masks that leave nothing, long runs of N. */
#ifndef INPUT_WARNINGS_H
#define INPUT_WARNINGS_H

#include "input/input.h"

/* Hashes of the first names of a file. Starts zeroed; free `hashes`. */
struct seen_names {
    uint64_t *hashes;
    size_t size, count;
};

/* `line` is where the record starts. */
cst_status warn_about_record(struct input *input, struct seen_names *seen, const cst_text *text,
                             uint64_t line);

#endif
