/* Patterns and masks: short texts that are read as another text was, and looked up in it. */
#ifndef TEXT_PATTERN_H
#define TEXT_PATTERN_H

#include "text/text.h"

/* A bit for each code of `text`, set for the symbols of an escaped string. The caller frees it. */
cst_status parse_mask(const cst_text *text, const cst_read_options *options, uint64_t **masked);

static inline bool asks_for_mask(const cst_read_options *options)
{
    return options->mask || options->letter_case == CST_CASE_SOFT_MASK;
}

#endif
