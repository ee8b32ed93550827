/* Whether a text is DNA, RNA or neither, and the masking of its unknown bases. */
#ifndef TEXT_MOLECULE_H
#define TEXT_MOLECULE_H

#include "text/text.h"

/* Does as cst_text_mask_unknown, and tells whether the text is nucleotides. */
cst_status mask_unknown_bases(const cst_text *text, cst_text **masked, bool *is_nucleotides);

#endif
