/* Masks the N of a text, if that is nucleotides. */
#ifndef TEXT_UNKNOWN_BASES_H
#define TEXT_UNKNOWN_BASES_H

#include "text/text.h"

/* Does as cst_text_mask_unknown, and tells whether the text is nucleotides. */
cst_status mask_unknown_bases(const cst_text *text, cst_text **masked, bool *is_nucleotides);

#endif
