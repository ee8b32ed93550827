/*
 * What counts as nucleotides. Such a text may have twice as many symbols as any other.
 *
 * The rule is is_nucleotide. Limits give it every symbol. Hints, warnings and the choice of a
 * sorter give it a sample, and so only guess.
 */
#ifndef TEXT_NUCLEOTIDES_H
#define TEXT_NUCLEOTIDES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SEPARATOR_BYTE = 0xff, /* stands between joined records of ASCII, which never holds it */
    CASE_BIT = 0x20        /* is set in a lower-case letter */
};

enum {
    COUNTED_IN_A_BYTE = 240 /* counters of one byte let a loop take 16 symbols at a time */
};

static inline bool is_base(uint8_t symbol)
{
    uint8_t lower = symbol | CASE_BIT;
    /* Without a branch, so that loops vectorize. A and C differ in one bit, and so do T and U. */
    return ((lower & ~2) == 'a') | (lower == 'g') | ((lower & ~1) == 't');
}

/*
 * The placeholders for a base that is unknown or has been masked. In a protein they are residues.
 */
#define UNKNOWN_BASES "NXnx"

static inline bool is_unknown_base(uint8_t symbol)
{
    uint8_t lower = symbol | CASE_BIT;
    return (lower == 'n') | (lower == 'x');
}

struct composition {
    uint64_t bases;
    uint64_t neutral; /* unknown bases, and separators if they are counted as such */
};

void add_to_composition(struct composition *composition, const uint8_t *bytes, size_t count,
                        bool has_separators);

/* Whether at least nine in ten of a text's symbols, leaving out the neutral ones, are bases. */
static inline bool is_nucleotide(struct composition composition, uint64_t length)
{
    return 10 * composition.bases >= 9 * (length - composition.neutral);
}

#endif
