/* Splitting a BED row, whatever separates its fields, and finding the three that matter. */
#ifndef SOURCES_BED_FIELDS_H
#define SOURCES_BED_FIELDS_H

#include <stdint.h>

#include "sources/fields.h"

/* Numbers of fields. */
struct bed_fields {
    size_t record, start, end;
};

#define FIRST_THREE_FIELDS ((struct bed_fields){0, 1, 2})

/* Splits in the first way that gives two positions, or else as the row seems to be meant. */
void split_bed_row(struct fields *fields, const char *line);

struct bed_fields find_bed_fields(const struct fields *fields);
bool has_positions(const struct fields *fields, struct bed_fields at);

/*
 * Reads plain digits that fit 32 bits. A remark may follow a space, unless it looks like three more
 * digits.
 */
bool scan_position(const char *field, uint32_t *position);

#endif
