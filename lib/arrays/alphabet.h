/* What the search for arrays makes of a text's symbols. */
#ifndef ARRAYS_ALPHABET_H
#define ARRAYS_ALPHABET_H

#include "text/text.h"

/*
 * Finds the length of k-mers that suits a text: the least at which even one of its commonest symbol
 * is no likelier than a k-mer of twelve bases.
 */
bool choose_kmer_length(const cst_text *text, const struct symbols *symbols, bool is_nucleotides,
                        uint32_t *length);

#endif
