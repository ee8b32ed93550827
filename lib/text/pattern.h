/* Patterns and masks: short texts that are read as another text was, and looked up in it. */
#ifndef TEXT_PATTERN_H
#define TEXT_PATTERN_H

#include "text/text.h"

/*
 * Makes a bit for each code of `text`, set for those that the options mask. The caller frees them.
 */
cst_status parse_mask(const cst_text *text, const cst_read_options *options, uint64_t **masked);

static inline bool asks_for_mask(const cst_read_options *options)
{
    return options->mask || options->letter_case == CST_CASE_SOFT_MASK;
}

#endif
