/* The patterns of a query or a search, and their occurrences by brute force. */
#ifndef CASES_ANSWERS_PATTERNS_H
#define CASES_ANSWERS_PATTERNS_H

#include "cases/answer.h"

/* Spans of the subject itself, or of a text of their own. */
struct patterns {
    struct word source;
    cst_span *spans;
    size_t count;
    bool are_own;
};

/* Factors of either strand, some with a symbol changed. A very short word gets all its factors. */
struct patterns draw_patterns(struct asking *asking, cst_pattern_options options);
void patterns_free(struct patterns *patterns);

/* Returns the text that the spans are of, for the caller to free. */
cst_text *open_source(const struct asking *asking, const struct patterns *patterns);

/* Returns the starts of all occurrences, for the caller to free. */
rows occurrences_of(struct word text, struct word pattern, bool is_iupac);

/* The overhangs are those of a pattern without IUPAC codes. */
cst_match match_of(struct word text, struct word pattern, const rows *starts);

#endif
