/* A text as the tests know it: an array of numbers that sort as its symbols do. */
#ifndef CASES_WORD_H
#define CASES_WORD_H

#include "failure.h"

/* A masked symbol, or the border between two records. It matches nothing, not even itself. */
#define BARRIER UINT32_MAX

/* A symbol below 256 is that byte or code point. */
struct word {
    uint32_t *symbols;
    uint32_t n;
};

/* The caller frees the symbols of a word that any function here returns. */
struct word copy_word(struct word word);

static inline struct word factor_of(struct word word, cst_span span)
{
    return (struct word){word.symbols + span.start, span.end - span.start};
}

bool is_one_of(uint32_t symbol, const char *letters);
bool has_any_of(struct word word, const char *letters);
uint32_t in_upper_case(uint32_t symbol);

/* A pairs with U if the molecule is CST_RNA, and else with T. */
uint32_t complement(uint32_t symbol, cst_molecule molecule);
void reverse_complement(struct word word, cst_molecule molecule);

/* Returns the word and, unless that is CST_NO_NUCLEOTIDES, a barrier and its other strand. */
struct word with_strands(struct word word, cst_molecule both_strands);

/* Tells DNA from RNA by T and U alone. */
cst_molecule molecule_by_bases(struct word word);

/* Whether the bases are at least 90% of the symbols other than N and X. */
bool is_mostly_bases(struct word word);

#endif
