/* A *pair* is a span of one text, a barrier, and a span of another. It stands for the first. */
#ifndef TEXT_PAIR_H
#define TEXT_PAIR_H

#include "text/text.h"

struct side {
    const cst_text *text;
    cst_span span;
};

/*
 * The factors that both sides have keep all their copies. Others may not: unless the pair is to get
 * an other strand, a symbol that the first text lacks may become a barrier.
 */
cst_status text_pair(struct side left, struct side right, bool for_two_strands, cst_text **pair);

#endif
