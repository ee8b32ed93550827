/* Makes a text of an entry. Only its name, mask and dictionary are read here. */
#ifndef INDEX_LOAD_H
#define INDEX_LOAD_H

#include "index/index.h"

/*
 * Gives the size of a record's sections, without the checksums after them. False if it is absurd.
 */
bool entry_body_size(const struct entry_header *header, size_t *size);

/* Makes the text of an entry. It takes over the bytes, even when it fails. */
cst_status load_entry(const struct entry_header *header, struct checked_bytes *checked,
                      cst_text **text);

#endif
