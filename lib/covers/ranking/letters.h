/*
 * The rows that are single symbols, or *letters*. Where the least length is 1, they lead most
 * rankings, and have too many occurrences to contend. But they need none: while only letters are
 * taken, every repeat without them keeps its counts. So the frequent letters are counted and ranked
 * beforehand, and the tree only has to show how many of them no longer repeat can outrank.
 */
#ifndef COVERS_RANKING_LETTERS_H
#define COVERS_RANKING_LETTERS_H

#include "covers/ranking/taken.h"
#include "text/text.h"

/*
 * Whether `a` is the better row: it covers more, or else is shorter, or else starts first. Every
 * repeat outranks a zeroed factor.
 */
static inline bool outranks(cst_factor a, cst_factor b)
{
    if (a.coverage != b.coverage)
        return a.coverage > b.coverage;
    return a.length != b.length ? a.length < b.length : a.start < b.start;
}

/* For qsort: the better factor comes first. */
static inline int compare_ranks(const void *left, const void *right)
{
    const cst_factor *a = left;
    const cst_factor *b = right;
    return (int)outranks(*b, *a) - (int)outranks(*a, *b);
}

struct letters {
    VECTOR(cst_factor) rows; /* the best first */
    uint32_t *row_of;        /* by code; UINT32_MAX if it has none */
    struct symbols symbols;
};

/* Ranks the frequent letters. They start zeroed; free both arrays either way. */
cst_status rank_letters(const cst_text *text, struct letters *letters);

/* Returns the last row, or one that outranks everything if there is none. */
static inline cst_factor last_letter(const struct letters *letters)
{
    return letters->rows.count > 0 ? letters->rows.items[letters->rows.count - 1]
                                   : (cst_factor){.coverage = UINT32_MAX};
}

/* Drops the rows from the first one that some part of this repeat may outrank. */
void challenge_letters(struct letters *letters, cst_factor repeat);

/* Takes the positions of all rows, on the first strand. */
void take_letters(const struct letters *letters, struct taken *taken);

#endif
