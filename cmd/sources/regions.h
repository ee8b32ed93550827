/* --region and --regions: the stretches of each record that are to be analysed. */
#ifndef SOURCES_REGIONS_H
#define SOURCES_REGIONS_H

#include "options/settings.h"
#include "sources/intervals.h"

typedef LIST(cst_span) span_list;

/* A fault ends the tool. */
void load_regions(struct interval_list *regions, const given_list *given);

/* Lists those of a record. False, with a message of MESSAGE_SIZE bytes at most, at a fault. */
bool find_regions(struct interval_list *regions, cst_text_info record, span_list *spans,
                  char *message);

/* After the last record: false, with such a message, if a region had none. */
bool check_regions_found(const struct interval_list *regions, char *message);

#endif
