/*
 * From links to the *spans* in which arrays lie, as cst-arrays(1) defines them: links of like gaps
 * make *chains*, chains that overlap make *clusters*, and clusters are joined and grown.
 */
#ifndef ARRAYS_CHAINS_H
#define ARRAYS_CHAINS_H

#include "arrays/likeness.h"
#include "arrays/links.h"

/* What the steps after the links work from. */
struct array_finder {
    struct masked_text source;
    link_list links;
    uint32_t kmer_length;
    uint32_t least_span; /* anything shorter is dropped */
    bool cuts_inversions;
};

typedef VECTOR(struct range) range_list;

/* Lists the spans in order. They do not overlap. */
bool find_spans(const struct array_finder *finder, uint32_t max_gap, range_list *spans);

#endif
