/* The other strand and the IUPAC codes, by their definitions. */
#ifndef UNIT_STRANDS_H
#define UNIT_STRANDS_H

#include "unit/check.h"

/* Of letters that hold no amino acid. */
cst_molecule molecule_of(const char *letters, size_t n);

void write_reverse_complement(char *out, const char *letters, size_t n, cst_molecule molecule);
bool iupac_matches(char code, char symbol);

#endif
