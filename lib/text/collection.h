/* Texts joined as they come. A symbol of its own, masked, stands between the parts. */
#ifndef TEXT_COLLECTION_H
#define TEXT_COLLECTION_H

#include "text/builder.h"
#include "text/molecule.h"

struct cst_collection {
    struct builder builder;
    uint64_t parts;
    uint32_vector separators; /* their positions, unless the builder only counts */
    cst_text *model;          /* an empty text like the first part, if memory has sufficed for it */
    uint64_t masked_bytes[BYTE_ALPHABET / 64];
    struct interner masked_spellings;
    struct fourth_bases fourth_bases; /* of the parts that readers have added */
};

/* Counts a part for which memory was short. The collection then only counts, too. */
void collection_add_counted(cst_collection *collection, struct builder *part);

#endif
