/*
 * Aho and Corasick's automaton for the anchors of all needles. A state is the longest end of the
 * text so far that starts an anchor, and one look-up for each symbol gives the next.
 *
 * A state is a row of the table, and is known by its offset. Symbols that no needle has share one
 * column, so the rows of DNA are short. With IUPAC codes the four bases have a column each.
 */
#ifndef SCAN_AUTOMATON_H
#define SCAN_AUTOMATON_H

#include "base/memory.h"
#include "scan/filter.h"
#include "scan/needles.h"

enum {
    ROOT = 0,
    NO_MATCH_COLUMN = 0, /* leads to the root */
    ENDING_COLUMN,       /* the first of the anchors that end in this state, or 0 */
    FIRST_SYMBOL_COLUMN
};

/* An anchor in the list of those that end in a state. The lists share their tails. */
struct ending {
    uint32_t needle;
    uint32_t reach; /* from the start of the needle to the end of the anchor */
    uint32_t next;
    bool is_whole;
    struct range checks;
};

/* A code of an IUPAC needle that lies outside its anchor, and is not N. */
struct check {
    uint32_t offset;
    uint32_t columns; /* a bit for each that matches */
};

struct automaton {
    uint32_vector table;
    uint32_t columns;
    VECTOR(struct ending) endings; /* from 1 */
    VECTOR(struct check) checks;
    uint32_t *column_of;   /* for each symbol of the patterns' source */
    uint32_vector symbols; /* those that have a column */
    uint32_t longest;      /* anchor */
    struct filter filter;
};

/* Builds the automaton. CST_TOO_LONG if its table might have over `most_cells` cells. */
cst_status automaton_build(const struct needles *needles, uint32_t most_cells,
                           struct automaton **built);
void automaton_free(struct automaton *automaton);

#endif
