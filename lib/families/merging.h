/* Merges the families whose consensuses are alike, in a time that is linear in their number. */
#ifndef FAMILIES_MERGING_H
#define FAMILIES_MERGING_H

#include "families/consensus.h"

typedef VECTOR(struct family) family_list;

/* Each family in turn joins the earlier one that is most like it, or else stays in the list. */
bool merge_families(family_list *families);

/* Takes the other strand as the + strand. */
void turn_family(struct family *family);

#endif
