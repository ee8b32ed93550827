/*
 * A pool that comes in parts is counted in a *ledger*, which has a line for each position of a
 * text: how many copies the factor there has had so far, and in how many records and files. Those
 * two are its *holders*. The last holder of one part may be the first of the next, and must count
 * once. So such holders get *tags*, and a line remembers the tag of its latest.
 */
#ifndef MASKING_LEDGER_H
#define MASKING_LEDGER_H

#include "cst.h"

enum measure {
    RECORDS,
    FILES,
    COPIES,
    MEASURES,
    HOLDER_KINDS = COPIES
};

static inline uint32_t count_holders(const cst_text *text, enum measure kind)
{
    return kind == RECORDS ? cst_text_records(text) : cst_text_files(text);
}

static inline uint32_t holder_at(const cst_text *text, enum measure kind, uint32_t position)
{
    return kind == RECORDS ? cst_text_record_at(text, position) : cst_text_file_at(text, position);
}

/* An array is NULL unless the rule asks for more than 1 of its measure. */
struct ledger {
    uint32_t *counts[MEASURES];   /* they stop at UINT32_MAX */
    uint32_t *tags[HOLDER_KINDS]; /* 0 is no tag */
};

/* Opens a ledger of so many lines. Free it even if it fails. */
bool ledger_open(struct ledger *ledger, uint32_t lines, const uint32_t least[static MEASURES]);
void ledger_free(struct ledger *ledger);

/* Whether a line has at least so much of each measure. */
bool has_enough(const struct ledger *ledger, uint32_t line, const uint32_t least[static MEASURES]);

/* Some lines of a ledger, while one part of the pool is counted. */
struct ledger_page {
    const struct ledger *ledger;
    uint32_t first_line;
    struct outer_holder {
        uint32_t number, tag; /* the number is the part's own */
    } first[HOLDER_KINDS], last[HOLDER_KINDS];
};

/* What that part has of one factor. */
struct entry {
    uint32_t counts[MEASURES];
    bool in_first[HOLDER_KINDS], in_last[HOLDER_KINDS];
};

void add_entry(const struct ledger_page *page, uint32_t line_of_page, const struct entry *entry);

#endif
