/* What covers and seeds both ask of a text. */
#ifndef COVERS_COVERS_H
#define COVERS_COVERS_H

#include "text/text.h"

/* Covers and seeds need a text without a mask, in which the sum of two positions fits. */
static inline cst_status view_coverable(const cst_text *text, struct string *string)
{
    if (text->masked)
        return CST_BAD_ARGUMENT;
    if (is_long(text))
        return CST_TOO_LONG;
    return text_view(text, 0, text->length, string) ? CST_OK : CST_BAD_INDEX;
}

#endif
