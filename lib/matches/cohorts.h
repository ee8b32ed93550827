/* From a request to what an answer keeps of all its matches. */
#ifndef MATCHES_COHORTS_H
#define MATCHES_COHORTS_H

#include "matches/intervals.h"

enum {
    ROWS_AT_ONCE = 1024
};

/* Matches nest, so the suffixes of the outermost ones are all that has to be kept. */
struct findings {
    byte_vector suffixes; /* in the answer's own form */
    VECTOR(struct match) matches;
    uint64_t rows;
};

struct match_answer {
    size_t row_size, suffix_size;
    bool is_of_pairs; /* whose mirror images are found as rows too */

    /* Adds the matches of a cohort to the findings, on any thread. */
    bool (*keep)(struct findings *found, struct cohort *cohort, uint64_t max_rows);
    cst_status (*report)(const struct findings *found, const struct question *question,
                         void *context);
    void *context;
};

/* Checks a request, finds its matches, and has them reported unless their rows are too many. */
cst_status answer_matches(const cst_text *text, const cst_match_request *request,
                          const cst_options *options, const struct match_answer *answer);

#endif
