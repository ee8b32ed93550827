/* The masked positions of a text. They cut it into stretches, and no factor leaves its stretch. */
#ifndef TEXT_BARRIERS_H
#define TEXT_BARRIERS_H

#include "text/text.h"

struct barriers {
    uint32_t length;
    uint64_t *bits;        /* NULL if nothing is masked */
    uint32_t *next_beyond; /* for each word of `bits`, the first barrier after it */
};

bool barriers_find(struct barriers *barriers, const cst_text *text, const struct string *string);
void barriers_free(struct barriers *barriers);

/* The first barrier at or after `position`, or else the end of the text. */
static inline uint32_t stretch_end(const struct barriers *barriers, uint32_t position)
{
    if (!barriers->bits)
        return barriers->length;
    uint64_t ahead = barriers->bits[position / 64] >> position % 64;
    return ahead ? position + lowest_bit(ahead) : barriers->next_beyond[position / 64];
}

#endif
