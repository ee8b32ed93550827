/* The indexes that other programs keep beside a file: .fai, .gzi and Megatron's .idx. */
#ifndef SINKS_INDEXES_H
#define SINKS_INDEXES_H

#include "sinks/sink.h"

/* Warns of those that a committed sink has outdated. */
void warn_of_stale_indexes(const struct sink *sink);

#endif
