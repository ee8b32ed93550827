/* A file of patterns: a list, a table, FASTA or FASTQ. cst-formats(5) says what is accepted. */
#ifndef QUERIES_PATTERN_FILE_H
#define QUERIES_PATTERN_FILE_H

#include "files/files.h"
#include "queries/patterns.h"

/* Adds a file's patterns. At the first fault: false, and a message. */
bool add_pattern_file(struct pattern_list *list, const struct held_lines *file,
                      enum input_kind kind, struct message *message);

#endif
