/* What a record holds, as far as a sample tells. Patterns are read and judged accordingly. */
#ifndef QUERIES_INPUT_KIND_H
#define QUERIES_INPUT_KIND_H

#include "cst.h"

#define IUPAC_CODES "ACGTURYSWKMBDHVNacgturyswkmbdhvn"

enum input_kind {
    PROSE, /* any format but FASTA and FASTQ */
    NUCLEOTIDES,
    PROTEINS
};

static inline enum input_kind kind_of_input(const cst_text *record)
{
    cst_text_info info = cst_text_describe(record);
    if (info.format != CST_FORMAT_FASTA && info.format != CST_FORMAT_FASTQ)
        return PROSE;
    bool is_protein = info.unmasked > 0 && cst_text_guess_molecule(record) == CST_NO_NUCLEOTIDES;
    return is_protein ? PROTEINS : NUCLEOTIDES;
}

#endif
