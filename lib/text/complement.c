#include "text/complement.h"

enum {
    LETTERS = 26
};

/* Returns a letter's place in the alphabet, from 0; and LETTERS or more for any other symbol. */
static uint32_t letter_number(uint32_t symbol)
{
    return (symbol | CASE_BIT) - 'a';
}

uint32_t complement_of(uint32_t symbol, bool is_rna)
{
    /* The partners of ABCDEFGHIJKLMNOPQRSTUVWXYZ. */
    const char *partners = is_rna ? "UVGHEFCDIJMLKNOPQYSTABWXRZ" : "TVGHEFCDIJMLKNOPQYSAUBWXRZ";
    if (letter_number(symbol) >= LETTERS)
        return symbol;
    return (uint32_t)partners[letter_number(symbol)] | (symbol & CASE_BIT);
}

bool complements_as_rna(const cst_text *text, const struct string *string, cst_molecule molecule)
{
    if (molecule != CST_DNA_OR_RNA)
        return molecule == CST_RNA;
    bool has_u = false;
    for (uint32_t i = 0; i < string->length; i++) {
        uint32_t lower = symbol_of_code(text, code_at(string, i)) | CASE_BIT;
        if (lower == 't')
            return false;
        has_u |= lower == 'u';
    }
    return has_u;
}

unsigned iupac_set(uint32_t symbol)
{
    enum {
        A = 1,
        C = 2,
        G = 4,
        T = 8
    };
    static const uint8_t sets['z' + 1] = {
        ['a'] = A,         ['c'] = C,         ['g'] = G,         ['t'] = T,
        ['u'] = T,         ['r'] = A | G,     ['y'] = C | T,     ['s'] = C | G,
        ['w'] = A | T,     ['k'] = G | T,     ['m'] = A | C,     ['b'] = C | G | T,
        ['d'] = A | G | T, ['h'] = A | C | T, ['v'] = A | C | G, ['n'] = ALL_BASES};
    return letter_number(symbol) < LETTERS ? sets[symbol | CASE_BIT] : 0;
}
