/*
 * A *codebook* for a flat text of any alphabet, by which its suffixes sort as strings of bits. It
 * is what is known as an alphabetic code.
 *
 * Each symbol has a *codeword*. No codeword is a prefix of another, their order is that of the
 * symbols, and a common symbol has a short one. A suffix's *bit string* is the codewords of its
 * symbols in a row. So a few bits of it divide any text into fairly even buckets, however skewed
 * its alphabet, and a key holds about as many symbols as their entropy allows. For "a banana":
 *
 *      the end  000      space  001      a  01      b  10      n  11
 *
 * A bit string goes on with zeros after the end of the text, and after a masked symbol. Bit strings
 * are not stored, but made from the symbols whenever they are needed.
 */
#ifndef ORDER_BUCKETS_CODEWORDS_H
#define ORDER_BUCKETS_CODEWORDS_H

#include "base/threads.h"
#include "strands/strands.h"

enum {
    CODEWORD_LENGTH_BITS = 6,
    ENDLESS = (1 << CODEWORD_LENGTH_BITS) - 1, /* the length of a masked symbol's codeword */
    SYMBOLS_AT_ONCE = 4 /* in each turn of the unrolled loop that makes a bit string */
};

/* Its bits are the highest of the limb, and its length is in the lowest CODEWORD_LENGTH_BITS. */
typedef uint64_t codeword;

struct codebook {
    struct string string;
    codeword *codewords;        /* by symbol */
    uint32_t unmasked_alphabet; /* the symbols that occur and are not masked */

    /* The lengths of the codewords. */
    unsigned shortest, longest;
    float mean_length;
};

/* Counts the symbols of flat strands, and gives them their codewords. NULL if memory is short. */
struct codebook *make_codebook(const struct strands *strands, unsigned threads);
void codebook_free(struct codebook *codebook);

static inline unsigned length_of(codeword own)
{
    return own & ENDLESS;
}

static inline codeword codeword_at(const struct codebook *codebook, size_t position)
{
    return codebook->codewords[code_at(&codebook->string, position)];
}

/*
 * Returns a bit string with one more codeword at its front. The lowest bits of a bit string mean
 * nothing.
 */
static inline uint64_t prepend_codeword(codeword own, uint64_t bit_string)
{
    return own | bit_string >> length_of(own);
}

/*
 * Returns the bit string of the `symbols` symbols from a position on, the first in the highest
 * bits.
 */
ALWAYS_INLINE uint64_t bit_string_from(const struct codebook *codebook, size_t position,
                                       size_t symbols)
{
    uint64_t bit_string = 0;
    size_t left = MIN(symbols, codebook->string.length - position);
    for (; left % SYMBOLS_AT_ONCE != 0; left--)
        bit_string = prepend_codeword(codeword_at(codebook, position + left - 1), bit_string);
    for (; left > 0; left -= SYMBOLS_AT_ONCE)
        for (size_t k = 1; k <= SYMBOLS_AT_ONCE; k++)
            bit_string = prepend_codeword(codeword_at(codebook, position + left - k), bit_string);
    return bit_string;
}

/* Returns how many of those symbols have all of their codewords within the first `bits`. */
static inline uint32_t whole_symbols(const struct codebook *codebook, uint32_t position,
                                     uint32_t symbols, unsigned bits)
{
    uint32_t whole = 0;
    unsigned used = 0;
    for (size_t k = 0; k < MIN(symbols, codebook->string.length - position); k++) {
        used += length_of(codeword_at(codebook, position + k));
        whole += used <= bits ? 1 : 0;
    }
    return whole;
}

/* Returns a number of symbols whose codewords mostly fill so many bits. */
static inline uint32_t symbols_for_bits(const struct codebook *codebook, unsigned bits)
{
    uint32_t symbols = MAX((uint32_t)((float)bits / codebook->mean_length), 1);
    return howmany(symbols, SYMBOLS_AT_ONCE) * SYMBOLS_AT_ONCE;
}

#endif
