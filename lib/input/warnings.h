/* Warnings about whole records: names that repeat, masks that leave nothing, runs of N. */
#ifndef INPUT_WARNINGS_H
#define INPUT_WARNINGS_H

#include "input/input.h"

/*
 * Gives the warnings for a record that starts at `line`. `seen` keeps the hashes of the file's
 * first names.
 */
cst_status warn_about_record(struct input *input, struct hash_table *seen, const cst_text *text,
                             uint64_t line);

#endif
