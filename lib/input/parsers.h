/*
 * Each parser names the next record and gives its symbols to a builder. `*found` is false if the
 * input has no more. Errors are recorded in the input.
 */
#ifndef INPUT_PARSERS_H
#define INPUT_PARSERS_H

#include "input/input.h"

typedef cst_status record_parser(struct input *input, struct builder *builder, bool *found);

record_parser parse_fasta, parse_fastq;
record_parser parse_text; /* and tokens */
record_parser parse_line;
record_parser parse_raw;

#endif
