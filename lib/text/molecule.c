/* Whether a text is DNA, RNA or neither. */
#include "base/memory.h"
#include "text/complement.h"
#include "text/nucleotides.h"

enum {
    SAMPLES = 8,
    SAMPLE_SYMBOLS = 64
};

#define PROTEIN_LETTERS "EFILPQefilpq"

/* Either `seen` has a flag for each byte that occurs, or the text has a suffix array. */
struct census {
    const cst_text *text;
    bool seen[BYTE_ALPHABET];
    bool damaged;
};

static bool starts_a_suffix(struct census *census, uint32_t code)
{
    for (uint32_t low = 0, high = census->text->length; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        const uint32_t *start = stored_view(&census->text->suffixes, middle, 1, sizeof *start);
        struct string first;
        census->damaged |= !start || !text_view(census->text, *start, *start + 1, &first);
        if (census->damaged || symbol_at(&first, 0) == code)
            return true;
        if (symbol_at(&first, 0) < code)
            low = middle + 1;
        else
            high = middle;
    }
    return false;
}

static bool has_any(struct census *census, const char *letters, bool even_masked)
{
    const cst_text *text = census->text;
    for (const uint8_t *letter = (const uint8_t *)letters; *letter; letter++) {
        uint32_t code;
        if ((text->sections || census->seen[*letter]) &&
            text_find_code(text, (struct spelling){letter, 1}, &code) &&
            (even_masked || !text_is_masked(text, code)) &&
            (!text->sections || starts_a_suffix(census, code)))
            return true;
    }
    return false;
}

static bool note_symbols(struct census *census)
{
    struct string string;
    if (!text_view(census->text, 0, census->text->length, &string))
        return false;
    if (!census->text->dictionary.ends) {
#pragma GCC unroll 8
        for (size_t i = 0; i < string.length; i++)
            census->seen[string.bytes[i]] = true;
        return true;
    }
    for (uint32_t i = 0; i < string.length; i++) {
        uint32_t symbol = symbol_of_code(census->text, symbol_at(&string, i));
        census->seen[symbol < FIRST_LONG_SYMBOL ? symbol : 0] = true;
    }
    return true;
}

cst_status cst_text_molecule(const cst_text *text, cst_molecule *molecule)
{
    struct census census = {.text = text};
    *molecule = CST_NO_NUCLEOTIDES;
    if (!text->sections && !note_symbols(&census))
        return CST_BAD_INDEX;
    if (text->format != CST_FORMAT_TOKENS && !has_any(&census, PROTEIN_LETTERS, false))
        *molecule = has_any(&census, "Tt", true)   ? CST_DNA
                    : has_any(&census, "Uu", true) ? CST_RNA
                                                   : CST_DNA_OR_RNA;
    return census.damaged ? CST_BAD_INDEX : CST_OK;
}

cst_molecule cst_text_guess_molecule(const cst_text *text)
{
    uint8_t sample[SAMPLES * SAMPLE_SYMBOLS];
    uint32_t size = 0;
    for (uint64_t k = 0; k < SAMPLES && !text->dictionary.ends; k++) {
        uint32_t from = (uint32_t)(text->length * k / SAMPLES);
        uint32_t symbols = MIN((uint32_t)(text->length * (k + 1) / SAMPLES) - from, SAMPLE_SYMBOLS);
        struct string part;
        if (!text_view(text, from, from + symbols, &part))
            return CST_NO_NUCLEOTIDES;
        for (uint32_t i = 0; i < symbols; i++)
            sample[size++] = part.bytes[i] | 0x20;
    }
    struct composition composition = {0};
    add_to_composition(&composition, sample, size, text->format != CST_FORMAT_RAW);
    if (composition.bases == 0 || !is_nucleotide(composition, size))
        return CST_NO_NUCLEOTIDES;
    return memchr(sample, 't', size)   ? CST_DNA
           : memchr(sample, 'u', size) ? CST_RNA
                                       : CST_DNA_OR_RNA;
}
