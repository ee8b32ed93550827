/*
 * The *barriers* of a text are its masked positions. They divide it into *tracts*, and no factor
 * leaves its tract.
 */
#ifndef TEXT_BARRIERS_H
#define TEXT_BARRIERS_H

#include "base/position_set.h"
#include "text/text.h"

/* Lists the barriers. Free the set even if it fails. */
bool find_barriers(struct position_set *barriers, const cst_text *text,
                   const struct symbols *symbols, unsigned threads);

/* Returns the first barrier at or after `position`, or else the end of the text. */
static inline uint32_t tract_end(const struct position_set *barriers, uint32_t position)
{
    return next_member(barriers, position);
}

/*
 * Moves to the next tract that has a position in a range; it may reach beyond that. Start with an
 * empty one at the range's start.
 */
static inline bool next_tract(const struct position_set *barriers, struct range range,
                              struct range *tract)
{
    uint32_t from = next_non_member(barriers, tract->to);
    if (from >= range.to)
        return false;
    *tract = (struct range){from > range.from ? from : after_previous_member(barriers, from),
                            tract_end(barriers, from)};
    return true;
}

/* Does as tract_end for a position on either strand. The other's barriers mirror the first's. */
static inline uint64_t next_barrier(const struct position_set *barriers, uint64_t position)
{
    if (position <= barriers->length)
        return tract_end(barriers, (uint32_t)position);
    uint64_t both = 2 * (uint64_t)barriers->length + 1;
    return both - after_previous_member(barriers, (uint32_t)(both - position));
}

#endif
