/*
 * Patterns are spans of one text, so a million of them take little memory. A *needle* is what a
 * search looks for: a pattern, or its reverse complement.
 */
#ifndef SCAN_NEEDLES_H
#define SCAN_NEEDLES_H

#include "text/complement.h"

struct needle {
    const uint8_t *codes; /* of the pattern, in the source or unpacked from it */
    uint32_t length;
    bool reverse, is_rna;
};

struct needles {
    const cst_text *source;
    bool iupac;
    unsigned strands;
    struct needle *items; /* by pattern and then strand */
    uint32_t count;
    uint64_t symbols; /* of all needles together */
};

/* Returns the symbol at an offset of a needle, in the form that symbol_of_code gives. */
static inline uint32_t needle_symbol(const struct needles *needles, const struct needle *needle,
                                     uint32_t at)
{
    struct string string = {needle->codes, .shift = shift_for_alphabet(needles->source->alphabet)};
    uint32_t code = code_at(&string, needle->reverse ? needle->length - 1 - at : at);
    uint32_t symbol = symbol_of_code(needles->source, code);
    if (!needle->reverse)
        return symbol;
    /* As IUPAC codes, T and U stand for the same base. So each gives A, and A may give either. */
    return complement_of(symbol, needles->iupac ? (symbol | CASE_BIT) == 'u' : needle->is_rna);
}

/* Finds the code that a needle's symbol has in a text. False if the text lacks it or masks it. */
bool find_symbol(const struct needles *needles, uint32_t symbol, const cst_text *text,
                 uint32_t *code);

/*
 * Writes a needle in the codes of a text. The caller frees `codes->bytes`, which is NULL if the
 * needle cannot occur: it is longer than the text, or has a symbol that the text masks or lacks.
 */
cst_status translate_needle(const struct needles *needles, const struct needle *needle,
                            const cst_text *text, struct string *codes);

/* Does as translate_needle for a whole text as the pattern. CST_BAD_ARGUMENT if that is empty. */
cst_status translate_pattern(const cst_text *text, const cst_text *pattern, struct string *codes);

#endif
