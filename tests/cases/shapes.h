/* The shapes of text: what repeats in it, and how. Any shape takes any alphabet and length. */
#ifndef CASES_SHAPES_H
#define CASES_SHAPES_H

#include "cases/alphabets.h"
#include "cases/word.h"

/* Fills a word, with a barrier wherever a record might end. Returns the name of its shape. */
const char *draw_shape(struct draws *draws, const struct alphabet *alphabet, struct word word);

#endif
