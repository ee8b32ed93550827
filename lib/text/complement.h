/* The other strand, and the sets of bases that IUPAC codes stand for. */
#ifndef TEXT_COMPLEMENT_H
#define TEXT_COMPLEMENT_H

#include "text/text.h"

/* A symbol of one byte is known by that byte, and any other by this plus its code. */
enum {
    FIRST_MULTIBYTE_SYMBOL = BYTE_ALPHABET
};

static inline uint32_t symbol_of_code(const cst_text *text, uint32_t code)
{
    if (!text->dictionary.ends)
        return code;
    struct spelling spelling = dictionary_spelling(&text->dictionary, code);
    return spelling.size == 1 ? spelling.bytes[0] : FIRST_MULTIBYTE_SYMBOL + code;
}

/* Keeps the case. A symbol that has no partner is its own complement. */
uint32_t complement_of(uint32_t symbol, bool is_rna);

/* Whether a string of a text takes U for T. In a text that may be either, the string decides. */
bool complements_as_rna(const cst_text *text, const struct string *string, cst_molecule molecule);

enum {
    BASE_COUNT = 4,
    ALL_BASES = 15
};

/* A bit each for A, C, G and T or U, so that reversing the bits complements. 0 for no code. */
unsigned iupac_set(uint32_t symbol);

#endif
