/* Warnings about patterns that will hardly be found in these sequences as they are written. */
#ifndef QUERIES_HINTS_H
#define QUERIES_HINTS_H

#include "cst.h"
#include "queries/patterns.h"

/* Signs of a regular expression that aligned sequences and proteins may also hold as symbols. */
#define SIGNS_IN_SEQUENCES ".-*"

/* A record that a hint can name. */
struct witness {
    const char *file; /* NULL if there has been none */
    char record[101];
};

/* Zeroed, it gives none. */
struct hints {
    const struct pattern_list *list;

    /* The first pattern of each sort, numbered from 1. 0 if there is none, or after its hint. */
    size_t with_sign, with_code, with_t, with_u;
    size_t with_doubtful_sign[sizeof SIGNS_IN_SEQUENCES - 1]; /* 0 once the text has that sign */

    unsigned records_seen;
    uint64_t nucleotides_seen, amino_acids_seen;
    struct witness sequence, nucleotides, dna, rna; /* the first record of each sort */
};

struct hints find_hints(const struct pattern_list *list);

/* Sees a record. Hints are given once enough has been seen to tell proteins from nucleotides. */
void show_record_to_hints(struct hints *hints, const cst_text *record, const char *file);

/* Gives those that are due on what has been seen. To be called after the last record. */
void give_hints(struct hints *hints);

#endif
