/*
 * Working copies of a text, for answers that need the tree of another string. They have codes but
 * no spellings, and must not outlive the text.
 */
#ifndef TEXT_COPIES_H
#define TEXT_COPIES_H

#include "text/text.h"

/* Without its mask. */
cst_status text_reverse(const cst_text *text, cst_text **reversed);

/* The text, a barrier and the reverse complement. A masked position is masked on both strands. */
cst_status text_both_strands(const cst_text *text, bool is_rna, unsigned threads, cst_text **both);

/* What excerpts need of a text, found once for all of them. */
struct excerpt_source {
    const cst_text *text;
    struct string view;
    uint32_t barrier;
};

/* False if the text is from a damaged index. */
bool open_excerpts(struct excerpt_source *source, const cst_text *text);

/*
 * Disjoint spans in order, with a barrier between neighbours. On two strands, they must be
 * symmetric.
 */
cst_status text_excerpt(const struct excerpt_source *source, const cst_span *spans, size_t count,
                        cst_text **excerpt);

#endif
