/* The other strand, and the sets of bases that IUPAC codes stand for. */
#ifndef TEXT_COMPLEMENT_H
#define TEXT_COMPLEMENT_H

#include "text/builder.h"

/*
 * A *symbol* here is a number that can be complemented: its byte if it is spelled with one, and
 * otherwise this constant plus its code.
 */
enum {
    FIRST_MULTIBYTE_SYMBOL = BYTE_ALPHABET
};

static inline uint32_t symbol_of_code(const cst_text *text, uint32_t code)
{
    if (!has_dictionary(text))
        return code;
    struct spelling spelling = dictionary_spelling(&text->dictionary, code);
    return spelling.size == 1 ? spelling.bytes[0] : FIRST_MULTIBYTE_SYMBOL + code;
}

static inline void add_symbol_of(struct builder *builder, const cst_text *text, uint32_t symbol)
{
    if (symbol < FIRST_MULTIBYTE_SYMBOL)
        builder_add_bytes(builder, &(uint8_t){(uint8_t)symbol}, 1);
    else
        builder_add_symbol(builder,
                           dictionary_spelling(&text->dictionary, symbol - FIRST_MULTIBYTE_SYMBOL));
}

/* Returns the complement in the same case. A symbol that has no partner is its own. */
uint32_t complement_of(uint32_t symbol, bool is_rna);

/* Whether a string of a text takes U for T. In a text that may be either, the string decides. */
bool complements_as_rna(const cst_text *text, const struct string *string, cst_molecule molecule);

enum {
    BASE_COUNT = 4,
    ALL_BASES = 15
};

/*
 * Returns the bases of an IUPAC code as a bit each for A, C, G and T or U; 0 for any other symbol.
 */
unsigned iupac_set(uint32_t symbol);

#endif
