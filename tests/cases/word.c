#include "cases/word.h"

#include <string.h>

struct word copy_word(struct word word)
{
    return with_strands(word, CST_NO_NUCLEOTIDES);
}

bool is_one_of(uint32_t symbol, const char *letters)
{
    while (*letters && (uint8_t)*letters != symbol)
        letters++;
    return *letters != '\0';
}

bool has_any_of(struct word word, const char *letters)
{
    for (uint32_t i = 0; i < word.n; i++)
        if (is_one_of(word.symbols[i], letters))
            return true;
    return false;
}

uint32_t in_upper_case(uint32_t symbol)
{
    return symbol >= 'a' && symbol <= 'z' ? symbol - 'a' + 'A' : symbol;
}

uint32_t complement(uint32_t symbol, cst_molecule molecule)
{
    const char *pairs =
        molecule == CST_RNA ? "AUCGRYKMBVDHaucgrykmbvdh" : "ATCGRYKMBVDHatcgrykmbvdh";
    for (size_t k = 0; pairs[k]; k++)
        if ((uint8_t)pairs[k] == symbol)
            return (uint8_t)pairs[k ^ 1];
    return symbol;
}

void reverse_complement(struct word word, cst_molecule molecule)
{
    for (uint32_t i = 0; 2 * i < word.n; i++) {
        uint32_t left = word.symbols[i];
        word.symbols[i] = complement(word.symbols[word.n - 1 - i], molecule);
        word.symbols[word.n - 1 - i] = complement(left, molecule);
    }
}

struct word with_strands(struct word word, cst_molecule both_strands)
{
    size_t size = word.n * sizeof *word.symbols;
    struct word all = {.n = both_strands == CST_NO_NUCLEOTIDES ? word.n : 2 * word.n + 1};
    all.symbols = memcpy(allocate(all.n, sizeof *all.symbols), word.symbols, size);
    if (both_strands != CST_NO_NUCLEOTIDES) {
        all.symbols[word.n] = BARRIER;
        memcpy(all.symbols + word.n + 1, word.symbols, size);
        reverse_complement(factor_of(all, (cst_span){word.n + 1, all.n}), both_strands);
    }
    return all;
}

cst_molecule molecule_by_bases(struct word word)
{
    if (has_any_of(word, "Tt"))
        return CST_DNA;
    return has_any_of(word, "Uu") ? CST_RNA : CST_DNA_OR_RNA;
}

bool is_mostly_bases(struct word word)
{
    uint64_t bases = 0;
    uint64_t known = 0;
    for (uint32_t i = 0; i < word.n; i++) {
        bases += is_one_of(word.symbols[i], "ACGTUacgtu");
        known += !is_one_of(word.symbols[i], "NXnx");
    }
    return 10 * bases >= 9 * known;
}
