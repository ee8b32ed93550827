/* What a stream holds, by its content. Nothing is taken from it. */
#ifndef INPUT_DETECT_H
#define INPUT_DETECT_H

#include "input/input.h"

/* On unpacked bytes: an error for the binary formats that people try by mistake. */
cst_status refuse_foreign_binary(struct input *input);

/* On decoded text: sets the format if it was not given, and refuses GenBank, EMBL and SAM. */
cst_status detect_format(struct input *input);

#endif
