/* What covers and seeds both ask of a text. */
#ifndef COVERS_COVERS_H
#define COVERS_COVERS_H

#include "text/text.h"

/*
 * Opens a window on all of a text that may have covers and seeds. It must have no mask, and must
 * not be oversize, so that the sum of two positions fits. Free the window even if it fails.
 */
static inline cst_status view_coverable(const cst_text *text, struct window *window)
{
    *window = (struct window){0};
    if (text->masked)
        return CST_BAD_ARGUMENT;
    if (is_oversize(text))
        return CST_TOO_LONG;
    return text_window(text, 0, text->length, window);
}

#endif
