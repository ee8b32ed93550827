/* The layers above a file. Each function adds what `*top` needs, or leaves a fault. */
#ifndef INPUT_LAYERS_H
#define INPUT_LAYERS_H

#include "input/stream.h"

/* Returns whether the stream was compressed. */
bool add_unpacking(struct stream **top);

/* Lets another thread run the layers so far, unless they have little more to give. */
void add_reading_ahead(struct stream **top);

/*
 * Replaces the encoding that was asked for, or NULL, by that of a byte-order mark, and gives UTF-16
 * and UTF-32 the order that the bytes show. If they show none: false, and one of those two names.
 */
bool choose_encoding(struct stream *stream, const char **encoding);

#define UTF8_MARK "\xef\xbb\xbf"

/* Turns another encoding into UTF-8, a byte-order mark too. */
void add_decoding(struct stream **top, const char *encoding);

/*
 * Whether two names are the same, in any case and with or without the slashes that iconv --list
 * puts after them.
 */
bool same_encoding(const char *a, const char *b);

/* Whether an encoding is UTF-8, for which NULL stands too. */
bool names_utf8(const char *encoding);

#endif
