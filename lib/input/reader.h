/* What a reader offers within the library. */
#ifndef INPUT_READER_H
#define INPUT_READER_H

#include "text/trace.h"

/*
 * In place of its records, gives `visit` all bytes of a new reader's input, unpacked and in UTF-8,
 * each with its role. It holds no symbols, and of FASTA and FASTQ at most a header and a line of
 * qualities. It fails where cst_reader_next would for the format, and for an index.
 */
cst_status reader_trace(cst_reader *reader, trace_visitor *visit, void *context);

#endif
