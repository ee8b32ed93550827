/* Which of a factor and its reverse complement is reported, in a text of both strands. */
#ifndef COVERS_STRANDS_H
#define COVERS_STRANDS_H

#include "base/memory.h"
#include "text/text.h"

/*
 * On two strands, a factor and its reverse complement have the same counts, and the one that starts
 * first stands for both. That of the other strand mirrors this one's last occurrence.
 */
static inline uint32_t start_of_pair(const cst_text *text, const cst_node *node, uint32_t length)
{
    return text->two_strands ? MIN(node->start, text->length - node->last_start - length)
                             : node->start;
}

static inline bool is_candidate(const cst_text *text, const cst_node *node, uint32_t length)
{
    return start_of_pair(text, node, length) == node->start;
}

#endif
