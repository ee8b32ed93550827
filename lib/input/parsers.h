/*
 * The ways to split a file into records. Each parser names the next record, and hands the bytes
 * that spell it to text/spelling.h, which alone knows what a symbol is. `*found` is false if the
 * input has no more. Errors are recorded in the input.
 */
#ifndef INPUT_PARSERS_H
#define INPUT_PARSERS_H

#include "input/input.h"

typedef cst_status record_parser(struct input *input, struct builder *builder, bool *found);

record_parser parse_fasta, parse_fastq, parse_line, parse_json_line;
record_parser parse_text, parse_binary; /* the whole file is one record */

#endif
