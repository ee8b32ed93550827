/* Which of a factor and its reverse complement is reported, in a text of both strands. */
#ifndef COVERS_EITHER_STRAND_H
#define COVERS_EITHER_STRAND_H

#include "base/memory.h"
#include "text/text.h"

/*
 * Returns where a factor or its reverse complement first starts. In a text of two strands they have
 * the same counts, and the first occurrence of one mirrors the last of the other.
 */
static inline uint32_t first_on_either_strand(const cst_text *text, const cst_node *node,
                                              uint32_t length)
{
    return text->two_strands ? MIN(node->start, text->length + 1 - node->last_start - length)
                             : node->start;
}

/* Whether a factor starts no later than its reverse complement, and so stands for both. */
static inline bool stands_for_both(const cst_text *text, const cst_node *node, uint32_t length)
{
    return first_on_either_strand(text, node, length) == node->start;
}

#endif
