/* What --rewrite asks of its input, what it warns of there, and which change fits a record. */
#ifndef SOURCES_FITNESS_H
#define SOURCES_FITNESS_H

#include "sources/records.h"

struct fitness {
    const struct settings *settings;
    bool is_verbatim;

    cst_record latest;              /* of the current input, or zeroed; its strings are not used */
    uint64_t records;               /* seen so far; a collection counts as one */
    _Atomic uint64_t first_protein; /* the number, from 1, of the first that `hard` gives X */
};

/* Returns the rules by which it will watch the input. */
struct input_rules open_fitness(struct fitness *fitness, const struct settings *settings,
                                bool is_verbatim);

/* Takes the number of a record that has been read. It gives CST_DROP also for `keep`. */
cst_change change_for(const struct fitness *fitness, uint64_t record_number);

/* Whether a file of this format cannot be spelled again from its symbols. */
bool needs_own_bytes(cst_format format);

#endif
