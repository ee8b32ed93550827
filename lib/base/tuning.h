/*
 * The sizes at which the algorithms change their ways. No answer depends on them. Every text
 * points to a set, so that the tests can shrink them until a word of ten letters meets every case.
 */
#ifndef BASE_TUNING_H
#define BASE_TUNING_H

#include <stdbool.h>
#include <stdint.h>

struct tuning {
    uint32_t least_shared; /* symbols of a text that repay a second thread */
    uint32_t least_part;   /* symbols in one task of a pass over the text */
    uint32_t seam_effort;  /* symbols compared, for each symbol, to join the runs of the parts */
    uint32_t least_probed; /* length of factors, from which only the long runs are sought */
    uint32_t probe_effort; /* symbols compared, for each symbol, to find those */

    uint32_t most_unpacked;    /* symbols of a text that a suffix array can serve */
    bool packs_any_bytes;      /* not only nucleotides */
    uint32_t least_packed;     /* symbols of a text that repay packing */
    uint32_t bucket_leaves;    /* on average, at most */
    uint32_t least_pass;       /* leaves */
    uint32_t most_held;        /* leaves of a bucket whose every node may wait for its turn */
    uint32_t least_reach;      /* symbols that a round of ties compares with its pivot */
    uint32_t least_remembered; /* symbols of a match that is worth remembering; a power of 2 */
    uint32_t work_per_suffix;  /* in rounds of ties; two thirds of libdivsufsort on one thread */
    uint32_t rounds_for_landmarks; /* of ties for each suffix of a pass, beyond which they pay */
    uint32_t rounds_for_denser;    /* the same, once there are sparse ones */

    /* A search counts its costs in what a scan pays for an occurrence. */
    uint32_t index_cost;     /* for each symbol of the text; 0 forces an index */
    uint32_t automaton_cost; /* for each symbol of the patterns */
    uint32_t most_cells;     /* of an automaton, where an index can serve instead */
    uint32_t scan_block;     /* symbols */

    /* A ranking. */
    uint32_t untested_share; /* of a text's length, below which a contender need not be maximal */
    uint32_t starts_per_row; /* of memory for contenders, for each row after the first */
    uint32_t remnant_effort; /* pieces looked at, for each symbol, that cost as much as a tree */
};

extern const struct tuning standard_tuning;

#endif
