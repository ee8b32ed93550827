/*
 * Patterns are spans of one text, so a million of them take little memory, and the factors of a
 * genome none. A *needle* is what a search looks for: a pattern, or its reverse complement.
 */
#ifndef SCAN_PATTERNS_H
#define SCAN_PATTERNS_H

#include <pthread.h>

#include "text/complement.h"

struct needle {
    const uint8_t *codes; /* of the pattern, in the source */
    uint32_t length;
    bool reverse, is_rna;
};

struct cst_patterns {
    cst_text *source;
    bool iupac;
    unsigned strands;
    struct needle *needles; /* by pattern and then strand */
    uint32_t count;
    uint64_t symbols; /* of all needles */

    /* The automaton is built by the first search that it pays for. */
    pthread_mutex_t building;
    struct automaton *_Atomic automaton;
    _Atomic uint64_t spent_on_indexes;
    atomic_bool too_large;
};

/* As symbol_of_code gives it. */
static inline uint32_t needle_symbol(const cst_patterns *patterns, const struct needle *needle,
                                     uint32_t at)
{
    struct string string = {needle->codes, .shift = shift_for_alphabet(patterns->source->alphabet)};
    uint32_t symbol = symbol_of_code(
        patterns->source, symbol_at(&string, needle->reverse ? needle->length - 1 - at : at));
    if (!needle->reverse)
        return symbol;
    return complement_of(symbol, patterns->iupac ? (symbol | 0x20) == 'u' : needle->is_rna);
}

/* The code of such a symbol in a text. False if the text lacks it or masks it. */
bool find_symbol(const cst_patterns *patterns, uint32_t symbol, const cst_text *text,
                 uint32_t *code);

/* As translate_pattern. */
cst_status translate_needle(const cst_patterns *patterns, const struct needle *needle,
                            const cst_text *text, struct string *codes);

#endif
