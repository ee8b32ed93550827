/*
 * Working copies of a text, for answers that need the tree of another string. They have codes but
 * no spellings, and must not outlive the text.
 */
#ifndef TEXT_COPIES_H
#define TEXT_COPIES_H

#include "text/text.h"

/* Copies a text backwards, without its mask. */
cst_status text_reverse(const cst_text *text, cst_text **reversed);

/*
 * Makes one text of a text, a barrier and its reverse complement. A masked position is masked on
 * both strands.
 */
cst_status text_both_strands(const cst_text *text, bool is_rna, unsigned threads, cst_text **both);

/* What excerpts need of a text, found once for all of them. */
struct excerpt_source {
    const cst_text *text;
    struct string view;
    uint32_t barrier;
};

/* Prepares a text for excerpts. False if it is from a damaged index. */
bool open_excerpts(struct excerpt_source *source, const cst_text *text);

/*
 * Makes a text of one or more spans, with a barrier between neighbours. They must be in order, and
 * not touch. If the source has two strands, the mirror image of each span must be a span too.
 */
cst_status text_excerpt(const struct excerpt_source *source, const cst_span *spans, size_t count,
                        cst_text **excerpt);

#endif
