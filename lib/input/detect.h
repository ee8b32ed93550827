/* What a stream holds, by its content. Nothing is taken from it. */
#ifndef INPUT_DETECT_H
#define INPUT_DETECT_H

#include "input/input.h"

/* Turns a format into the one that a field or words imply. False if they do not go with it. */
bool settle_format(const cst_read_settings *settings, cst_format *format);

/* Looks at the unpacked bytes, and refuses the binary formats that people try by mistake. */
cst_status refuse_foreign_binary(struct input *input);

/* Refuses the pointer that Git LFS leaves in place of a large file, unless a format was given. */
cst_status refuse_lfs_pointer(struct input *input);

/*
 * Looks at the decoded text. Sets the format if it was not given, and refuses GenBank, EMBL, SAM
 * and GFA.
 */
cst_status detect_format(struct input *input);

/* Refuses an input whose format has no line numbers. */
cst_status refuse_unnumbered(struct input *input, bool is_index);

#endif
