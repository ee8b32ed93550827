/* The symbols of a case, and how often each is drawn. */
#ifndef CASES_ALPHABETS_H
#define CASES_ALPHABETS_H

#include "cases/draws.h"

enum symbol_kind {
    LETTERS,    /* and a few signs, which every format can hold */
    CHARACTERS, /* any code points from the space on */
    BYTES,
    TOKENS,
    INTEGERS
};

enum {
    FIRST_NUMBER = 256, /* the least symbol that stands for a token or an integer */
    TOKENS_PER_LETTER = 4096
};

enum skew {
    EVEN,
    LIKE_WORDS,
    HALVING,
    MOSTLY_ONE,
    SKEWS
};

/* Its symbols are the listed `letters`, or else `size` numbers from `first` on. */
struct alphabet {
    const char *name;
    enum symbol_kind kind;
    bool has_cases;       /* spans of a text may be in lower case */
    bool has_returns;     /* which only lines hold as symbols */
    cst_format id_format; /* u16 or u32 for tokens that are ids, and else 0 */
    const char *letters;
    const char *strays; /* rare symbols, as Latin-1; or NULL */
    uint32_t first, size, step;
    enum skew skew;
    uint32_t commonest;  /* by its rank */
    uint32_t sixteenths; /* of a text that is mostly that symbol */
};

/* Returns one of at most so many symbols, unless they are listed. */
struct alphabet draw_alphabet(struct draws *draws, uint32_t most_size);

uint32_t symbol_of_rank(const struct alphabet *alphabet, uint32_t rank);
uint32_t draw_symbol(struct draws *draws, const struct alphabet *alphabet);
uint32_t draw_stray(struct draws *draws, const struct alphabet *alphabet);

#endif
