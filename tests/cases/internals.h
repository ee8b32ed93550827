/* All that the generator knows of the library beyond cst.h. */
#ifndef CASES_INTERNALS_H
#define CASES_INTERNALS_H

#include "base/tuning.h"
#include "cases/draws.h"

/* Draws each field on its own, for a text of n symbols. It leaves the limits as they are. */
struct tuning draw_tuning(struct draws *draws, uint32_t n);

/* The tuning must outlive the text. */
void set_tuning(cst_text *text, const struct tuning *tuning);

/* Packs a text of bytes, as the reader does with many nucleotides. Leaves any other as it is. */
void hold_only_packed(cst_text *text);

/* Returns a text with the same symbols, records and files, which may be tuned on its own. */
cst_text *share_text(const cst_text *text);

/* Gives a text the tuning and the sorter of another. */
void sort_alike(cst_text *text, const cst_text *model);

bool was_read_with_u_as_t(const cst_text *text);

#endif
