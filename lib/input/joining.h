/* The two ways by which a record joins a collection. Errors are recorded in the input. */
#ifndef INPUT_JOINING_H
#define INPUT_JOINING_H

#include "input/parsers.h"

/* Adds a record that has become a text of its own. */
void add_to_collection(struct input *input, cst_collection *collection, const cst_text *part);

/* Whether a record is sure to come next, and may be spelled straight into the collection. */
bool may_parse_into(struct input *input, const cst_collection *collection, cst_symbol_kind kind);
cst_status parse_into(struct input *input, cst_collection *collection, record_parser *parse,
                      struct folding folding);

#endif
