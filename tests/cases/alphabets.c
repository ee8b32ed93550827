#include "cases/alphabets.h"

#include <string.h>

static const struct alphabet listed[] = {
    {"two letters", LETTERS, .letters = "ab", .strays = "c"},
    {"three letters", LETTERS, .letters = "abc"},
    {"letters and carriage returns", CHARACTERS, .letters = "ab\r", .has_returns = true},
    {"DNA with X", LETTERS, .letters = "ACGT", .strays = "XXXxNU"},
    {"DNA", LETTERS, .letters = "ACGT"},
    {"DNA with N", LETTERS, .letters = "ACGT", .strays = "N"},
    {"DNA rich in A and T", LETTERS, .letters = "AAATTTCG", .strays = "NNNn"},
    {"soft-masked DNA", LETTERS, .letters = "ACGT", "NNNN-BRWn~", .has_cases = true},
    {"RNA", LETTERS, .letters = "ACGU", "NNNYT", .has_cases = true},
    {"DNA with IUPAC codes", LETTERS, .letters = "ACGT", .strays = "NRYSWKMBDHVUnra"},
    {"DNA beyond ASCII", CHARACTERS, .letters = "ACGT", .strays = "N\351\377"},
    {"raw DNA", BYTES, .letters = "ACGT", .strays = "N\n\377"},
    {"IUPAC codes", LETTERS, .letters = "ACGTUNRYSWKMBDHV", .has_cases = true},
    {"proteins", LETTERS, .letters = "ACDEFGHIKLMNPQRSTVWY", .strays = "X*"}};

/* Each has its greatest size here. */
static const struct alphabet numbered[] = {
    {"ASCII", CHARACTERS, .first = ' ', .size = 95},
    {"bytes", BYTES, .first = 0, .size = 256},
    {"wide characters", CHARACTERS, .first = '0', .size = 50000},
    {"tokens", TOKENS, .first = FIRST_NUMBER, .size = 26 * TOKENS_PER_LETTER},
    {"16-bit ids", TOKENS, .id_format = CST_FORMAT_U16, .first = FIRST_NUMBER, .size = 65536},
    {"32-bit ids", TOKENS, .id_format = CST_FORMAT_U32, .first = FIRST_NUMBER, .size = 1000000},
    {"integers", INTEGERS, .first = FIRST_NUMBER, .size = 1000000}};

struct alphabet draw_alphabet(struct draws *draws, uint32_t most_size)
{
    struct alphabet alphabet =
        one_in(draws, 2) ? DRAW_FROM(draws, numbered) : DRAW_FROM(draws, listed);
    uint32_t room = alphabet.size;
    uint32_t most = MIN(room, most_size);
    if (alphabet.letters) {
        alphabet.size = (uint32_t)strlen(alphabet.letters);
    } else {
        uint32_t size = one_in(draws, 3) ? draw_round(draws, most) : 1 + draw(draws, most);
        alphabet.size = MIN(size, most);
        alphabet.step = draw_scaled(draws, 1, room / alphabet.size);
        if (one_in(draws, 2))
            alphabet.first += room - 1 - (alphabet.size - 1) * alphabet.step;
    }
    alphabet.skew = one_in(draws, alphabet.size > 8 ? 2 : 5) ? draw(draws, SKEWS) : EVEN;
    alphabet.commonest = draw_with_ends(draws, alphabet.size);
    alphabet.sixteenths = 3 + draw(draws, 7);
    alphabet.sixteenths += draw(draws, 7);
    return alphabet;
}

uint32_t symbol_of_rank(const struct alphabet *alphabet, uint32_t rank)
{
    return alphabet->letters ? (uint8_t)alphabet->letters[rank]
                             : alphabet->first + rank * alphabet->step;
}

uint32_t draw_symbol(struct draws *draws, const struct alphabet *alphabet)
{
    uint32_t rarity;
    if (alphabet->skew == LIKE_WORDS)
        rarity = draw_scaled(draws, 0, alphabet->size - 1);
    else if (alphabet->skew == HALVING)
        rarity = (uint32_t)__builtin_ctz(1 + draw(draws, 1 << 24));
    else if (alphabet->skew == MOSTLY_ONE && draw(draws, 16) < alphabet->sixteenths)
        rarity = 0;
    else
        rarity = draw(draws, alphabet->size);
    return symbol_of_rank(alphabet, (alphabet->commonest + rarity) % alphabet->size);
}

uint32_t draw_stray(struct draws *draws, const struct alphabet *alphabet)
{
    return alphabet->strays ? (uint8_t)alphabet->strays[draw(draws, strlen(alphabet->strays))]
                            : symbol_of_rank(alphabet, draw(draws, alphabet->size));
}
