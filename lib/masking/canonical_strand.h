/*
 * On two strands, the copies of a factor mirror those of its reverse complement. So it is enough to
 * sort one of the two, the *canonical* one, which a rule picks from the few bases at their middle.
 */
#ifndef MASKING_CANONICAL_STRAND_H
#define MASKING_CANONICAL_STRAND_H

#include "strands/strands.h"

/*
 * Takes a bit for each candidate on the first of two packed strands. Moves to its mirror image each
 * one whose reverse complement is picked, and leaves both where the rule cannot tell.
 */
void pick_canonical_strands(const struct strands *strands, uint32_t length, uint64_t *candidates);

#endif
