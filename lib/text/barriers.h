/*
 * The *barriers* of a text are its masked positions. They cut it into *stretches*, and no factor
 * leaves its stretch.
 */
#ifndef TEXT_BARRIERS_H
#define TEXT_BARRIERS_H

#include "base/position_set.h"
#include "text/text.h"

/* Lists the barriers. `string` is all of the text. Free the set even if it fails. */
bool find_barriers(struct position_set *barriers, const cst_text *text, const struct string *string,
                   unsigned threads);

/* Returns the first barrier at or after `position`, or else the end of the text. */
static inline uint32_t stretch_end(const struct position_set *barriers, uint32_t position)
{
    return next_member(barriers, position);
}

#endif
