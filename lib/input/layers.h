/* The layers above a file. Each function adds what `*top` needs, or leaves a fault. */
#ifndef INPUT_LAYERS_H
#define INPUT_LAYERS_H

#include "input/stream.h"

/* Returns whether the stream was compressed. */
bool add_unpacking(struct stream **top);

/*
 * Gives UTF-8 without a byte-order mark. A mark decides the encoding; without one, `encoding` does,
 * and if that is NULL the bytes pass as they are.
 */
void add_decoding(struct stream **top, const char *encoding);

/* By name, in any case, with or without the slashes that iconv --list puts after it. */
bool same_encoding(const char *a, const char *b);
bool names_utf8(const char *encoding);

/* Turns CRLF and CR into LF. */
void add_line_ends(struct stream **top);

#endif
