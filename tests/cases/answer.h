/*
 * One kind of answer of the library. To add one, write its `ask` and `define` in a file under
 * answers/, and give it a row in answers/table.c.
 */
#ifndef CASES_ANSWER_H
#define CASES_ANSWER_H

#include "cases/oracle.h"
#include "cases/subject.h"

/* One question about a subject. Its options are drawn, and each asking of it has the same draws. */
struct asking {
    const struct subject *subject;
    const cst_text *text;
    unsigned threads;
    struct draws *draws;

    /* What the question tells of the limits that apply to it. */
    bool has_both_strands;
    uint32_t greatest_coverage; /* of a repeat that it counts, or 0 if that is not known */
};

/* What an answer requires of a text. It must refuse any other. */
enum {
    NEEDS_ARRAY = 1, /* not oversize */
    NEEDS_NO_MASK = 2,
    JOINS_TEXTS =
        8, /* so raw bytes, which have none to spare for a barrier, are not made oversize */
    NEEDS_RECORDS = 4 /* it tells records or files apart, so it is not asked of a joined index */
};

struct answer {
    /* Asks the library, and returns the first status that is not CST_OK. */
    cst_status (*ask)(struct asking *asking, rows *got);

    /* Gives the same rows by brute force. Where several are right, it may take the one in `got`. */
    void (*define)(struct asking *asking, const rows *got, rows *wanted);

    uint32_t most_defined; /* the positions, on all strands, that `define` takes in a moment */
    unsigned needs;
};

struct named_answer {
    const char *name;
    const struct answer *answer;
    uint32_t weight; /* how often it is drawn, where not all are asked */
};

extern const struct named_answer answers[];
extern const size_t answer_count;

const struct named_answer *draw_answer(struct draws *draws);

/* Returns the length of some repeats to ask about: mostly one that short copies reach. */
uint32_t draw_factor_length(struct asking *asking);

/* The threads, and bounds on length that some answers must ignore. */
cst_options draw_options(struct asking *asking);

/* Returns CST_NO_NUCLEOTIDES for one strand. */
cst_molecule draw_strands(struct asking *asking);

/* Returns CST_ALL_ROWS, or fewer. */
uint32_t draw_max_rows(struct asking *asking);

/* The thresholds of coverage to ask for: all that there are in a very short word, and else one. */
cst_span draw_alphas(struct asking *asking);

#endif
