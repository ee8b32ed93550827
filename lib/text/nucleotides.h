/* What counts as nucleotides. Such a text may have twice as many symbols as any other. */
#ifndef TEXT_NUCLEOTIDES_H
#define TEXT_NUCLEOTIDES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Stands between joined records of ASCII, which never holds it. */
enum {
    SEPARATOR_BYTE = 0xff
};

static inline bool is_base(uint8_t symbol)
{
    uint8_t lower = symbol | 0x20;
    return (lower == 'a') | (lower == 'c') | (lower == 'g') | (lower == 't') | (lower == 'u');
}

static inline bool is_unknown_base(uint8_t symbol)
{
    return (symbol | 0x20) == 'n';
}

struct composition {
    uint64_t bases;
    uint64_t neutral; /* N, and separators if they are counted as such */
};

void add_to_composition(struct composition *composition, const uint8_t *bytes, size_t count,
                        bool has_separators);

/* Whether at least nine in ten of a text's symbols, leaving out the neutral ones, are bases. */
static inline bool is_nucleotide(struct composition composition, uint64_t length)
{
    return 10 * composition.bases >= 9 * (length - composition.neutral);
}

#endif
