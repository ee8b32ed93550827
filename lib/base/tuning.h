/*
 * The sizes at which the algorithms change their ways. No row depends on them, though the limits
 * among them decide what is refused. Every text points to a set, so that the tests can shrink them
 * until a text of ten letters meets every case.
 */
#ifndef BASE_TUNING_H
#define BASE_TUNING_H

#include <stdbool.h>
#include <stdint.h>

enum sorter {
    ANY_SORTER,
    PACKED_BUCKETS,
    FLAT_BUCKETS,
    SUFFIX_ARRAY
};

struct tuning {
    /* Threads, and the search for runs. */
    uint32_t least_shared; /* the symbols of a text that repay a second thread */
    uint32_t least_part;   /* the symbols in one task, when threads share a text */
    uint32_t seam_effort; /* the comparisons a symbol allowed for sewing the parts' runs together */
    uint32_t least_probed; /* the least length in a scope at which runs are found by probes */
    uint32_t probe_effort; /* the comparisons a symbol allowed for extending the probes' hits */

    /* The buckets. */
    uint32_t most_unpacked;    /* the positions that a suffix array can serve; more are oversize */
    uint32_t most_coverage;    /* on two strands; the public structures hold no more */
    uint32_t least_recomputed; /* the lcp from which a leaf holds only a lower bound */
    enum sorter forced_sorter; /* for tests; a text that cannot be packed stays flat */
    uint32_t least_packed;     /* the symbols of a text that repay packing */
    uint32_t least_filtered;   /* and that repay a filter for unique factors */
    uint32_t bucket_leaves;    /* the most suffixes that an average bucket should have */
    uint32_t least_pass;       /* the suffixes that repay a pass of their own */
    uint32_t most_held;        /* the leaves of a bucket whose nodes may all wait in memory */
    uint32_t least_reach;      /* the symbols that members may be compared with a pivot */
    uint32_t least_remembered; /* the symbols of a match worth remembering; a power of 2 */
    uint32_t work_per_suffix;  /* the rounds a suffix that the budget for ties starts from */
    uint32_t rounds_for_landmarks; /* the rounds a suffix that make a pass costly */
    uint32_t rounds_for_denser;    /* the same, once there are sparse landmarks */

    /* Masking. */
    uint32_t percent_for_matching; /* of candidates, from which long matches are flagged first */
    uint32_t most_compared; /* the symbols of a comparison's two sides that are sorted together */

    /* Unique factors. */
    uint32_t most_in_byte; /* the length of a repeat beyond which a list holds it; under 256 */

    /* A search counts its costs in what a scan pays for an occurrence. */
    uint32_t index_cost;     /* an index, for each symbol of the text; 0 forces one */
    uint32_t automaton_cost; /* an automaton, for each symbol of the patterns */
    uint32_t most_cells;     /* the size of an automaton beyond which an index serves instead */
    uint32_t scan_block;     /* the symbols that a thread scans at a time */

    /* A ranking. */
    uint32_t untested_share; /* repeats shorter than n over this contend even if not maximal */
    uint32_t starts_per_row; /* the memory for contenders that each row after the first adds */
    uint32_t remnant_effort; /* the free spans, for each symbol, that cost as much as a tree */
};

extern const struct tuning standard_tuning;

#endif
