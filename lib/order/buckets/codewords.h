/*
 * A flat text of any alphabet, *coded* so that its suffixes sort as strings of bits.
 *
 * Each symbol has a *codeword*. No codeword is a prefix of another, their order is that of the
 * symbols, and a common symbol has a short one. A suffix's *code* is the codewords of its symbols
 * in a row. So a few bits of it cut any text into fairly even buckets, however skewed its alphabet,
 * and a key holds about as many symbols as their entropy allows. For "a banana":
 *
 *      the end  000      space  001      a  01      b  10      n  11
 *
 * A code goes on with zeros after the end of the text, and after a masked symbol. Codes are not
 * stored, but made from the symbols whenever they are needed.
 */
#ifndef ORDER_BUCKETS_CODEWORDS_H
#define ORDER_BUCKETS_CODEWORDS_H

#include "base/threads.h"
#include "strands/strands.h"

enum {
    CODEWORD_LENGTH_BITS = 6,
    ENDLESS = (1 << CODEWORD_LENGTH_BITS) - 1, /* the length of a masked symbol's codeword */
    SYMBOLS_AT_ONCE = 4 /* a code is made from a multiple of these, in a loop that is unrolled */
};

/* Its bits are the highest of the word, and its length is in the lowest CODEWORD_LENGTH_BITS. */
typedef uint64_t codeword;

struct coded_text {
    struct string string;
    codeword *codewords;        /* by symbol */
    uint32_t unmasked_alphabet; /* the symbols that occur and are not masked */

    /* The lengths of the codewords. */
    unsigned shortest, longest;
    float mean_length;
};

/* Counts the symbols of flat strands, and gives them their codewords. NULL if memory is short. */
struct coded_text *make_codewords(const struct strands *strands, unsigned threads);
void codewords_free(struct coded_text *coded);

static inline unsigned length_of(codeword word)
{
    return word & ENDLESS;
}

static inline codeword codeword_at(const struct coded_text *coded, size_t position)
{
    return coded->codewords[code_at(&coded->string, position)];
}

/* Returns a code with one more codeword at its front. The lowest bits of a code mean nothing. */
static inline uint64_t prepend_codeword(codeword word, uint64_t code)
{
    return word | code >> length_of(word);
}

/* Returns the code of the `symbols` symbols from a position on, the first in the highest bits. */
ALWAYS_INLINE uint64_t code_from(const struct coded_text *coded, size_t position, size_t symbols)
{
    uint64_t code = 0;
    size_t left = MIN(symbols, coded->string.length - position);
    for (; left % SYMBOLS_AT_ONCE != 0; left--)
        code = prepend_codeword(codeword_at(coded, position + left - 1), code);
    for (; left > 0; left -= SYMBOLS_AT_ONCE)
        for (size_t k = 1; k <= SYMBOLS_AT_ONCE; k++)
            code = prepend_codeword(codeword_at(coded, position + left - k), code);
    return code;
}

/* Returns how many of those symbols have all of their codewords within the first `bits`. */
static inline uint32_t whole_symbols(const struct coded_text *coded, uint32_t position,
                                     uint32_t symbols, unsigned bits)
{
    uint32_t whole = 0;
    unsigned used = 0;
    for (size_t k = 0; k < MIN(symbols, coded->string.length - position); k++) {
        used += length_of(codeword_at(coded, position + k));
        whole += used <= bits ? 1 : 0;
    }
    return whole;
}

/* Returns a number of symbols whose codewords mostly fill so many bits. */
static inline uint32_t symbols_for_bits(const struct coded_text *coded, unsigned bits)
{
    uint32_t symbols = MAX((uint32_t)((float)bits / coded->mean_length), 1);
    return howmany(symbols, SYMBOLS_AT_ONCE) * SYMBOLS_AT_ONCE;
}

#endif
